import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
  CREATE TABLE check_audits (
    id uuid NOT NULL,
    community_id uuid NOT NULL,
    author_id bigint NOT NULL,
    background boolean NOT NULL,
    configs json NOT NULL,
    status text NOT NULL,
    message text,
    total integer NOT NULL,
    counts json NOT NULL,
    cursor text NOT NULL,
    batch integer NOT NULL,
    created timestamptz NOT NULL,
    updated timestamptz NOT NULL,
    CONSTRAINT check_audits_pkey PRIMARY KEY (id)
  );
  CREATE INDEX check_audits_community ON check_audits (community_id, created);
  CREATE UNIQUE INDEX check_audits_one_background ON check_audits (community_id)
    WHERE background AND status IN ('pending', 'running');

  CREATE TABLE check_audit_pages (
    audit_id uuid NOT NULL,
    position integer NOT NULL,
    failures integer[] NOT NULL,
    findings bytea NOT NULL,
    CONSTRAINT check_audit_pages_pkey PRIMARY KEY (audit_id, position)
  );
  ALTER TABLE check_audit_pages ADD CONSTRAINT check_audit_pages_audit_id_fkey
    FOREIGN KEY (audit_id) REFERENCES check_audits(id) ON DELETE CASCADE;
`;

export class Audits1797731200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
