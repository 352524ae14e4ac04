import { type Static, Type } from '@sinclair/typebox';
import { Nullable, OneOf, Timestamp } from '#kernel';
import { localise, SEVERITIES } from '#rules';
import type { Audience } from '../../results/audience.js';
import { DiagnosticView } from '../../results/http/run-views.js';
import type { AuditFinding } from '../audit-findings.js';
import { type Audit, AUDIT_STATES } from '../audit.js';
import type { RuleCount } from '../tally.js';

const text = Type.String();

export const CountsView = Type.Object({
  total: Type.Integer(),
  checked: Type.Integer(),
  passed: Type.Integer({ description: 'Records with no warning, error or crash, and nothing unseen.' }),
  failed: Type.Integer({ description: 'Records with a warning or an error.' }),
  crashed: Type.Integer({ description: 'Records on which a check crashed.' }),
  incomplete: Type.Integer({
    description: 'Records that have not failed, but on which a rule could not be judged.',
  }),
});

export const RuleCountView = Type.Object({
  id: text,
  title: text,
  severity: Nullable(OneOf(SEVERITIES)),
  failed: Type.Integer({ description: 'Records that fail it, whatever its level.' }),
  skipped: Type.Integer({ description: 'Records on which it could not be judged.' }),
});

export const AuditView = Type.Object(
  {
    id: text,
    community_id: text,
    status: OneOf(AUDIT_STATES),
    message: Type.Optional(Type.String({ description: 'Why it ended in error.' })),
    background: Type.Boolean(),
    inspect: Type.Boolean({ description: 'Whether it has the files inspected that have not been yet.' }),
    ...CountsView.properties,
    rules: Type.Array(
      Type.Object({ ...RuleCountView.properties, config_id: text, links: Type.Object({ records: text }) }),
    ),
    configs: Type.Array(
      Type.Object({
        id: text,
        revision_id: Type.Integer(),
        check_id: text,
        community_id: Nullable(text),
        skipped: Type.Optional(Type.String({ description: 'Why the audit leaves it out.' })),
      }),
    ),
    created_by: Type.Object({ user: text }),
    created: Timestamp,
    updated: Timestamp,
    notified_at: Nullable(Timestamp),
    links: Type.Object({
      self: text,
      report: text,
      cancel: Type.Optional(text),
      notify: Type.Optional(text),
    }),
  },
  { title: 'Audit' },
);
export type AuditView = Static<typeof AuditView>;

const FindingView = Type.Object(
  {
    config_id: text,
    check_id: text,
    rule_id: Nullable(text),
    severity: Nullable(OneOf(SEVERITIES)),
    field: Nullable(text),
    message: text,
    values: DiagnosticView.properties.values,
    outcome: Type.Optional(OneOf(['skipped'])),
  },
  { title: 'AuditFinding' },
);
export type FindingView = Static<typeof FindingView>;

export const AuditedRecordView = Type.Object(
  {
    id: text,
    title: text,
    revision_id: Type.Integer(),
    findings: Type.Array(FindingView),
    findings_total: Type.Integer({ description: 'The true count; a page has room for 16 MiB.' }),
    links: Type.Object({ self: text }),
  },
  { title: 'AuditedRecord' },
);
export type AuditedRecordView = Static<typeof AuditedRecordView>;

export function presentRule(
  { id, title, severity, failed, skipped = 0 }: RuleCount,
  languages: readonly string[],
): Static<typeof RuleCountView> {
  return { id, title: localise(title, languages), severity, failed, skipped };
}

export function presentFinding(
  { config, ruleId, severity, field, message, values, outcome }: AuditFinding,
  languages: readonly string[],
): FindingView {
  return {
    config_id: config.configId,
    check_id: config.checkId,
    rule_id: ruleId,
    severity,
    field,
    message: localise(message, languages),
    values,
    outcome,
  };
}

export function presentAudit(apiUrl: string, audit: Audit, audience: Audience): AuditView {
  const self = `${apiUrl}/communities/${audit.communityId}/audits/${audit.id}`;
  const { judging } = audit;
  return {
    id: audit.id,
    community_id: audit.communityId,
    status: audit.status,
    message: audit.message ?? undefined,
    background: audit.background,
    inspect: audit.inspect,
    total: audit.total,
    incomplete: 0,
    ...audit.counts,
    rules: audit.counts.rules.map((rule) => {
      const config = judging[rule.config]?.configId ?? '';
      const records = `${self}/records?${new URLSearchParams({ rule: rule.id, config }).toString()}`;
      return { ...presentRule(rule, audience.roles.caller.languages), config_id: config, links: { records } };
    }),
    configs: audit.configs.map((config) => ({
      id: config.configId,
      revision_id: config.configRevision,
      check_id: config.checkId,
      community_id: audience.nameable(config)?.id ?? null,
      skipped: config.skipped ?? undefined,
    })),
    created_by: { user: audit.authorId },
    created: audit.created,
    updated: audit.updated,
    notified_at: audit.shared,
    links: {
      self,
      report: `${self}/report`,
      ...(audit.underWay && { cancel: `${self}/actions/cancel` }),
      ...(audit.status === 'done' && !audit.shared && { notify: `${self}/actions/notify` }),
    },
  };
}
