import { type Static, Type } from '@sinclair/typebox';
import { ChecksSummary, CommunityMention } from '#contracts';
import { Nullable, OneOf, Timestamp } from '#kernel';
import { SEVERITIES } from '#rules';
import { RUN_STATES, VERDICTS } from '../../runs/run.js';

const text = Type.String();
const Score = Type.Optional(Type.Number({ description: 'From 0 to 1, of a check that scores.' }));

export const DiagnosticView = Type.Object(
  {
    rule_id: text,
    message: text,
    description: Type.Optional(Type.String({ description: 'Sanitised HTML.' })),
    severity: OneOf(SEVERITIES),
    error_path: Type.Array(text),
    values: Type.Array(
      Type.Object({
        path: text,
        value: Type.Unknown(),
        missing: Type.Optional(Type.Boolean()),
        omitted: Type.Optional(Type.Boolean({ description: 'The value is too long to repeat here.' })),
      }),
    ),
    values_total: Type.Integer({ description: 'The true count; at most 25 are kept.' }),
    excused: Type.Optional(Type.Boolean({ description: 'Waived, or allowed as an existing problem.' })),
    action: Type.Optional(Type.Object({ message: text, index: Type.Optional(Type.Integer()) })),
  },
  { title: 'Diagnostic' },
);
export type DiagnosticView = Static<typeof DiagnosticView>;

export const ResultView = Type.Object(
  {
    diagnostics: Type.Array(DiagnosticView),
    score: Score,
    diagnostics_total: Type.Integer({ description: 'The true count; at most 1,000 are kept.' }),
    actions: Type.Array(
      Type.Object({
        title: text,
        command: OneOf(['set_field', 'set_field_options', 'append']),
        arguments: Type.Array(Type.Unknown()),
      }),
    ),
    rules: Type.Array(
      Type.Object({
        id: text,
        title: text,
        outcome: OneOf(['passed', 'failed', 'skipped']),
        reason: Type.Optional(
          Type.String({ description: 'Why it could not be judged, although it applies.' }),
        ),
      }),
    ),
  },
  { title: 'Result' },
);
export type ResultView = Static<typeof ResultView>;

export const RunView = Type.Object(
  {
    id: text,
    config_id: text,
    config_revision: Type.Integer(),
    check_id: text,
    name: text,
    community_id: Nullable(text),
    is_draft: Type.Boolean(),
    revision_id: Type.Integer(),
    status: OneOf(RUN_STATES),
    outcome: Nullable(OneOf(['passed', 'failed'])),
    verdict: Nullable(OneOf(VERDICTS)),
    audit_id: Type.Optional(
      Type.String({ description: 'The record has no such run, and this is what that audit found.' }),
    ),
    checklist: Type.Optional(
      Type.Array(
        Type.Object({
          id: text,
          text,
          user: Nullable(Type.Object({ id: text, name: text })),
          ticked_at: Nullable(text),
        }),
      ),
    ),
    withheld: Type.Optional(
      Type.Boolean({ description: 'It judged something that you may not read, so its outcome is not told.' }),
    ),
    message: Type.Optional(Type.String({ description: 'Why it crashed or is waiting.' })),
    required: Type.Boolean(),
    blocking: Type.Boolean(),
    outdated: Type.Boolean(),
    superseded: Type.Boolean(),
    score: Score,
    waiver: Nullable(
      Type.Object(
        { reason: text, user: Type.Object({ id: text, name: text }), created: text },
        { title: 'Waiver' },
      ),
    ),
    result: Type.Optional(Nullable(ResultView)),
    created: Timestamp,
    updated: Timestamp,
    links: Type.Record(text, text),
  },
  { title: 'Run' },
);
export type RunView = Static<typeof RunView>;

export const ChecksView = Type.Object(
  {
    summary: ChecksSummary,
    is_draft: Type.Boolean({ description: 'Whether `hits` are the runs of a draft.' }),
    outdated: Type.Boolean({ description: 'A config has been added or changed since these runs.' }),
    holds_publish: Type.Optional(
      Type.Boolean({ description: 'Of a draft: whether a run stands in the way of publishing it.' }),
    ),
    hits: Type.Array(RunView),
    published_hits: Type.Optional(
      Type.Array(RunView, {
        description: "Of an inclusion with a draft: the published record's runs, which `summary` is of.",
      }),
    ),
    conflicts: Type.Array(
      Type.Object({
        field: text,
        message: text,
        rules: Type.Array(
          Type.Object({
            community_id: Nullable(text),
            config_id: text,
            rule_id: text,
            values: Type.Array(Type.Unknown()),
          }),
        ),
      }),
    ),
    communities: Type.Record(text, CommunityMention),
  },
  { title: 'Checks' },
);
export type ChecksView = Static<typeof ChecksView>;
