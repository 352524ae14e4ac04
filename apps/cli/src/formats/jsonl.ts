import type { Verdict } from '#verdicts';
import { harmlessJson } from '../text.js';
import type { Format, Presentation } from './format.js';

export function lineOf(
  { id, source, outcome, diagnostics, total, skipped }: Verdict,
  { word }: Presentation,
): object {
  return {
    id,
    source,
    outcome,
    diagnostics: diagnostics.map(
      ({ rule_id, message, severity, error_path, values, description, action }) => ({
        rule_id,
        message: word(message),
        severity,
        error_path,
        values: values.some(({ ofFile }) => ofFile) ? values.map(({ ofFile, ...shown }) => shown) : values,
        description: description && word(description),
        action: action && { message: word(action.message) },
      }),
    ),
    diagnostics_total: total > diagnostics.length ? total : undefined,
    skipped: skipped.length > 0 ? skipped : undefined,
  };
}

export const jsonl: Format = { record: (verdict, view) => `${harmlessJson(lineOf(verdict, view))}\n` };
