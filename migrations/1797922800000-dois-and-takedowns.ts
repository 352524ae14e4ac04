import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
  ALTER TABLE drafts ADD minted_doi text;
  ALTER TABLE records ADD minted_doi text;
  ALTER TABLE record_parents ADD doi text, ADD is_taken_down boolean NOT NULL DEFAULT false;
  CREATE INDEX record_parents_doi ON record_parents (doi) WHERE doi IS NOT NULL;
  CREATE INDEX record_parents_taken_down ON record_parents (is_taken_down) WHERE is_taken_down;
  CREATE TABLE sent_dois (doi text PRIMARY KEY);
  CREATE TABLE record_takedowns (
    id text PRIMARY KEY,
    parent_id text NOT NULL REFERENCES record_parents,
    version_index integer NOT NULL,
    title text NOT NULL,
    is_public boolean NOT NULL,
    minted_doi text,
    community_ids uuid[] NOT NULL,
    tombstone json NOT NULL,
    removed timestamptz NOT NULL,
    purged timestamptz,
    last_revision integer NOT NULL,
    content_revision integer NOT NULL,
    content json NOT NULL,
    files json NOT NULL,
    created timestamptz NOT NULL,
    embargo_end text,
    embargo_plan text,
    edit_content json,
    edit_title text,
    edit_doi text
  );
  CREATE INDEX record_takedowns_parent ON record_takedowns (parent_id);
  CREATE INDEX record_takedowns_removed ON record_takedowns (removed);
`;

export class DoisAndTakedowns1797922800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
