import { type Json, type Problem, type Review, valueAt } from '#rules';

/** A fault or a warning, at a path that starts at the part of the form that holds it. */
export interface Remark {
  path: string;
  message: string;
  severity: 'error' | 'warning';
}

export function remarksOf({ faults, warnings }: Review, params: Json): Remark[] {
  const worded = ({ path, message }: Problem): string =>
    path.endsWith('.path') && valueAt({ params }, path) === '' ? 'Choose a field.' : message;
  return [
    ...faults.map((fault): Remark => ({ path: fault.path, message: worded(fault), severity: 'error' })),
    ...warnings.map(({ path, message }): Remark => ({ path, message, severity: 'warning' })),
  ];
}

export function remarksFrom(
  entries: { field?: string | null; messages: string[] }[] | undefined,
  severity: Remark['severity'],
): Remark[] {
  return (entries ?? []).flatMap(({ field, messages }) =>
    messages.map((message) => ({ path: field ?? '', message, severity })),
  );
}

function isAt({ path }: Remark, place: string): boolean {
  return path === place || path.startsWith(`${place}.`);
}

/** Those to hand down to the part at `place`. */
export function within(remarks: Remark[], place: string | number): Remark[] {
  const start = String(place);
  return remarks
    .filter((remark) => isAt(remark, start))
    .map((remark) => ({ ...remark, path: remark.path.slice(start.length + 1) }));
}

/** Those that are left after handing down, so that none goes unseen. */
export function outside(remarks: Remark[], places: string[]): Remark[] {
  return remarks.filter((remark) => !places.some((place) => isAt(remark, place)));
}

export function itemPlaces(key: string, items: unknown[]): string[] {
  return items.map((_, index) => `${key}.${index}`);
}
