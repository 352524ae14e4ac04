import type { FactsByKey, InlineCheck } from '#catalogue';
import { messageOf } from '#kernel';
import {
  type CheckResult,
  type Diagnostic,
  type JsonObject,
  type OffendingValue,
  OverBudget,
  spend,
  type Text,
} from '#rules';
import { listedWithin } from '../runs/stored-result.js';

const MAX_VALUES = 5;
const MAX_VALUE_LENGTH = 200;

export type ShortValue = OffendingValue & { omitted?: true };

/** A check's result, or why there is none. Only running out of steps is thrown, since that is for the caller to judge. */
export function resultOf(
  check: InlineCheck,
  document: () => JsonObject,
  facts?: FactsByKey,
): CheckResult | { crash: string } {
  try {
    return check.run(document(), facts);
  } catch (error) {
    if (error instanceof OverBudget) throw error;
    return { crash: messageOf(error) };
  }
}

/** As much of one config's findings on one record as an audit keeps. */
export function shortFindings(diagnostics: Diagnostic[], room: number): Diagnostic[] {
  const long = new Map<object, boolean>();
  const isLong = ({ value }: OffendingValue): boolean => {
    if (typeof value !== 'object' || value === null) return String(value).length > MAX_VALUE_LENGTH;
    if (!long.has(value)) {
      const { length } = JSON.stringify(value);
      spend(length / 2);
      long.set(value, length > MAX_VALUE_LENGTH);
    }
    return long.get(value) === true;
  };
  const short = ({ ofFile, ...each }: OffendingValue): ShortValue =>
    isLong(each) ? { path: each.path, value: null, omitted: true } : each;
  return listedWithin(diagnostics, room, weightOfFinding).map((diagnostic) => ({
    ...diagnostic,
    values: diagnostic.values.slice(0, MAX_VALUES).map(short),
  }));
}

/** An estimate, since measuring each would take longer than the checks. */
export function weightOfFinding({
  rule_id,
  message,
  error_path,
  values,
}: Pick<Diagnostic, 'rule_id' | 'message' | 'error_path' | 'values'>): number {
  let weight = 100 + rule_id.length + lengthOf(message) + error_path[0].length;
  for (const { path } of values.slice(0, MAX_VALUES)) weight += path.length + MAX_VALUE_LENGTH;
  return weight;
}

function lengthOf(text: Text): number {
  return (typeof text === 'string' ? text : JSON.stringify(text)).length;
}
