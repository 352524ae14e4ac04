import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { BulkyRows, Database, On, sql } from '#kernel';
import type { Diagnostic } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { RunsLacking } from '../results/runs-lacking.js';
import { Run } from '../runs/run.js';
import { Subject } from '../subjects/subject.js';
import { type AuditFinding, AuditFindings } from './audit-findings.js';
import type { Audit } from './audit.js';
import { AUDITS } from './audits.js';

const RECENT_AUDITS = 5;

/** Shows an audit's findings on a record that has no runs, as an import has none. Storing runs would take longer than the audit. */
@Injectable()
export class AuditedRuns {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly findings: AuditFindings,
  ) {}

  @On(RunsLacking)
  async fillIn({ record, parent, configs, runs }: RunsLacking): Promise<void> {
    const pages = await this.db.query<{ id: string; position: number }>(sql`
      SELECT id, position FROM (
        SELECT id, created FROM check_audits WHERE community_id = ANY(${parent.communityIds}) ORDER BY created DESC LIMIT ${RECENT_AUDITS}
      ) AS recent JOIN check_audit_pages ON audit_id = id
      WHERE ${parent.id} BETWEEN first_parent AND last_parent ORDER BY created DESC`);
    const lacking = new Set(configs);
    for (const { id, position } of pages) {
      const audit = lacking.size > 0 && (await this.rows.one(AUDITS, sql`id = ${id}`));
      const found =
        audit && (await this.findings.read(audit, position)).find((each) => each.id === record.id);
      if (!audit || !found || found.revision !== record.revision) continue;
      for (const config of lacking) {
        const pin = audit.judging.find(
          ({ configId, configRevision }) => configId === config.id && configRevision === config.revision,
        );
        const own = found.findings.filter((finding) => finding.config === pin);
        // It has passed only if the audit saw all of it, and kept all that it found.
        const isKnown =
          own.some(({ severity }) => severity === 'error') ||
          (!pin?.errorsOnly && own.every(({ severity }) => severity));
        if (!pin || !isKnown) continue;
        runs.push(runFrom(audit, config, Subject.of(record), own));
        lacking.delete(config);
      }
    }
  }
}

function runFrom(audit: Audit, config: ActiveConfig, subject: Subject, findings: AuditFinding[]): Run {
  const diagnostics = findings.flatMap(({ ruleId, severity, field, message, values }): Diagnostic[] =>
    ruleId !== null && severity
      ? [{ rule_id: ruleId, severity, message, error_path: [field ?? ''], values }]
      : [],
  );
  const failing = new Set(diagnostics.map(({ rule_id }) => rule_id));
  const { judging, counts } = audit;
  const rules = counts.rules.filter(
    (rule) => judging[rule.config]?.configId === config.id && failing.has(rule.id),
  );
  const run = Run.begin(config, subject, '');
  run.finish(
    { diagnostics, actions: [], rules: rules.map(({ id, title }) => ({ id, title, outcome: 'failed' })) },
    config.check,
  );
  // The same each time, so that its link holds.
  const hash = createHash('sha256')
    .update(JSON.stringify([audit.id, config.id, subject.id]))
    .digest('hex');
  const id = hash.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
  return Object.assign(run, { id, auditId: audit.id, created: audit.created, updated: audit.created });
}
