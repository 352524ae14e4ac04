import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
  CREATE TABLE file_inspections (
    id text NOT NULL,
    parent_id text NOT NULL,
    status text NOT NULL,
    facts json,
    weight integer NOT NULL DEFAULT 0,
    failure text,
    updated timestamptz NOT NULL,
    CONSTRAINT file_inspections_pkey PRIMARY KEY (id)
  );
  CREATE INDEX file_inspections_waiting ON file_inspections (parent_id) WHERE status = 'waiting';
  ALTER TABLE check_audits ADD inspect boolean NOT NULL DEFAULT false;
`;

// These checks made false findings, and rules did not see derived names and schemes. No content matches this input.
const JUDGE_AFRESH = `
  UPDATE check_runs SET input = 'earlier release' WHERE status = 'done' AND input <> ''
    AND (check_id IN ('file_formats', 'file-types', 'author-pids', 'license-type', 'funding-info')
      OR (config_id, config_revision) IN (SELECT config_id, revision FROM check_config_revisions
        WHERE settings::text ~ '"check_id":"metadata"' AND settings::text ~ 'creators|contributors|identifiers|references|"operator":"is"'));
  INSERT INTO outbox (name, lane, payload, due, attempts, failed, created)
  SELECT 'checks.refresh-requests', 'quick', '{"communityId": null, "after": ""}', now(), 0, false, now()
  WHERE EXISTS (SELECT FROM requests WHERE status = 'submitted')
    AND NOT EXISTS (SELECT FROM outbox WHERE name = 'checks.refresh-requests' AND payload::text = '{"communityId": null, "after": ""}' AND NOT failed);
`;

export class Inspections1797904800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
    await runner.query(JUDGE_AFRESH);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
