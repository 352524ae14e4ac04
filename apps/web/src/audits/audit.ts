import type { Schema } from '../api/client';

export type Audit = Schema<'Audit'>;
export type RuleCount = Audit['rules'][number];

export function isUnderWay({ status }: Audit): boolean {
  return status === 'pending' || status === 'running';
}

export function auditName({ created }: Audit): string {
  return `Audit of ${new Date(created).toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short' })}`;
}

/** The address of the findings as CSV: all of them, or one rule's. It is relative, to carry this site's cookie. */
export function csvAddress({ community_id, id }: Audit, rule?: RuleCount): string {
  const query = new URLSearchParams({
    format: 'csv',
    ...(rule && { rule: rule.id, config: rule.config_id }),
  });
  return `/api/communities/${community_id}/audits/${id}/report?${query.toString()}`;
}
