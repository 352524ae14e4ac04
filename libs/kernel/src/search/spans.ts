import { type Bound, type Range, refusal } from './query.js';

/** The time that a date stands for, in milliseconds: from `from` to just before `to`. */
export interface Span {
  from: number;
  to: number;
}

const ALL_TIME: Span = { from: Date.parse('0000-01-01T00:00Z'), to: Date.parse('+010000-01-01T00:00Z') };
const DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?)?)?[~?%]?$/;
const UNIT_MS: Record<string, number> = { m: 60e3, h: 3600e3, d: 86_400e3, w: 604_800e3 };

/** Of a year, a month, a day, a moment, or an interval of those such as `2020/2024-05`. */
export function spanOf(text: string): Span | undefined {
  if (text.length > 80) return undefined;
  const [first = '', last, ...rest] = text.split('/');
  if (last === undefined) return spanOfDate(first);
  const [start, end] = [first, last].map((side) => (/^(\.\.)?$/.test(side) ? ALL_TIME : spanOfDate(side)));
  const isSpan = start && end && rest.length === 0 && start !== end;
  return isSpan && start.from < end.to ? { from: start.from, to: end.to } : undefined;
}

/** Undefined if a bound is no date. */
export function spanOfRange({ from, to }: Range): Span | undefined {
  const [start, end] = [from, to].map((bound) => (bound ? (spanOf(bound.text) ?? fromNow(bound)) : ALL_TIME));
  if (!start || !end) return undefined;
  return {
    from: from?.isIncluded === false ? start.to : start.from,
    to: to?.isIncluded === false ? end.from : end.to,
  };
}

export function numberOf(text: string): number | undefined {
  return /^-?\d{1,20}(\.\d{1,20})?$/.test(text) ? Number(text) : undefined;
}

/** A range as comparisons, such as `['>=', 5]`. Undefined if a bound is no number. */
export function limitsOf({ from, to }: Range): [operator: string, value: number][] | undefined {
  const limits: [string, number][] = [];
  for (const [sign, bound] of [
    ['>', from],
    ['<', to],
  ] as const) {
    if (!bound) continue;
    const value = numberOf(bound.text);
    if (value === undefined) return undefined;
    limits.push([bound.isIncluded ? `${sign}=` : sign, value]);
  }
  return limits;
}

export function notADate(field: string): Error {
  return refusal(
    `"${field}" takes dates such as 2024, 2024-05-17, 2024-05-17T10:00:00Z or, in a range, now-7d.`,
  );
}

function spanOfDate(text: string): Span | undefined {
  const [, year, month, day, time, seconds, fraction, zone] = DATE.exec(text) ?? [];
  if (year === undefined) return undefined;
  const date = `${year}-${month ?? '01'}-${day ?? '01'}`;
  const end = new Date(`${date}T00:00Z`);
  const from = time ? Date.parse(date + time + (zone ? '' : 'Z')) : end.getTime();
  // JavaScript takes the 30th of February for a day in March.
  if (Number.isNaN(from) || end.getUTCDate() !== Number(day ?? 1)) return undefined;
  if (time) return { from, to: from + (fraction ? 1 : seconds ? 1000 : 60_000) };
  if (day) end.setUTCDate(end.getUTCDate() + 1);
  else end.setUTCMonth(end.getUTCMonth() + (month ? 1 : 12));
  return { from, to: end.getTime() };
}

function fromNow({ text }: Bound): Span | undefined {
  const [whole, count = '0', unit = 'd'] = /^now(?:([+-]\d{1,3})([mhdwMy]))?$/.exec(text) ?? [];
  if (!whole) return undefined;
  const moment = new Date(Date.now() + Number(count) * (UNIT_MS[unit] ?? 0));
  if (!UNIT_MS[unit]) moment.setUTCMonth(moment.getUTCMonth() + Number(count) * (unit === 'y' ? 12 : 1));
  return { from: moment.getTime(), to: moment.getTime() + 1 };
}
