import { type Action, type JsonObject, jsonEquals, type Severity, valueAt } from '#rules';
import type { Schema } from '../../api/client';
import { type Place, placeOf } from './places';

export interface Finding {
  field: string;
  place: Place;
  message: string;
  description?: string;
  severity: Severity;
  excused: boolean;
  /** The paths of the values that caused it. */
  causes: string[];
  /** Absent for what every record needs. */
  origin?: { community?: string; check: string; runId: string; run?: Schema<'Run'> };
  advice?: string;
  fix?: Action;
}

/** The API words these for programmers. */
const PLAIN_WORDS: [RegExp, string][] = [
  [/, such as \{"id".*/, '.'],
  [/set files\.enabled to false.*/, 'tick “This record has no files”.'],
  [/set files\.enabled to true.*/, 'untick “This record has no files”.'],
  [/Commit it, or delete it\.$/, 'Upload it again, or delete it.'],
  [/Set access\.record to "restricted"\.$/, 'Restrict the record.'],
];

const RANK = { error: 0, warning: 1, info: 2 };

/** The draft's errors with what their runs know of them, and whatever else a gate objected; worst first. */
export function findingsOf(
  draft: Pick<Schema<'Record'>, 'errors' | 'ui'>,
  runs: Schema<'Run'>[],
  objections: Schema<'Finding'>[] = [],
): Finding[] {
  const diagnostics = new Map<string, Schema<'Diagnostic'>[]>();
  for (const { id, result } of runs) {
    for (const diagnostic of result?.diagnostics ?? []) {
      const key = [id, diagnostic.rule_id, diagnostic.error_path[0], diagnostic.message].join('\n');
      diagnostics.set(key, [...(diagnostics.get(key) ?? []), diagnostic]);
    }
  }
  const errors = draft.errors ?? [];
  const listed = new Set(errors.map(keyOf));
  return [...errors, ...objections.filter((objection) => !listed.has(keyOf(objection)))]
    .map((error): Finding => {
      const { field, context, run_id: runId } = error;
      const run = runs.find(({ id }) => id === runId);
      const { values = [], action } = diagnostics.get(keyOf(error))?.shift() ?? {};
      const message = error.messages.join(' ');
      return {
        field,
        place: placeOf(field),
        message: runId ? message : PLAIN_WORDS.reduce((text, [from, to]) => text.replace(from, to), message),
        description: error.description,
        severity: error.severity ?? 'error',
        excused: error.excused === true,
        causes: values.length > 0 ? values.map(({ path }) => path) : [field],
        origin:
          context && runId
            ? {
                community: draft.ui.communities?.[context.community ?? '']?.metadata.title,
                check: run?.name ?? draft.ui.checks?.[context.check]?.name ?? context.check,
                runId,
                run,
              }
            : undefined,
        advice: action?.message,
        fix: run?.links.apply ? (run.result?.actions[action?.index ?? -1] as Action | undefined) : undefined,
      };
    })
    .sort((a, b) => Number(a.excused) - Number(b.excused) || RANK[a.severity] - RANK[b.severity]);
}

function keyOf({ run_id, rule_id, field, messages }: Schema<'Finding'>): string {
  return [run_id, rule_id, field, messages[0]].join('\n');
}

/** Whether what was checked has been changed since. A row added to its list counts too. */
export function isTouched({ causes, field }: Finding, saved: JsonObject, content: JsonObject): boolean {
  const [before, after] = [valueAt(saved, field), valueAt(content, field)];
  if (Array.isArray(before) && Array.isArray(after) && before.length !== after.length) return true;
  return causes
    .map((path) => (path === 'access.status' ? 'access' : path))
    .some((path) => !jsonEquals(valueAt(saved, path), valueAt(content, path)));
}
