import type { MigrationInterface, QueryRunner } from 'typeorm';

const INDEXED = `ADD indexed integer NOT NULL DEFAULT -1, ADD search_values jsonb NOT NULL DEFAULT '{}'`;
const FACETS = `ADD doi text, ADD resource_type text, ADD status_of_access text, ADD has_open_files boolean,
  ADD file_types text, ADD published_from float8, ADD published_to float8, ADD published_years text`;

// No row is marked as indexed, so the next start indexes them all.
const SCHEMA = `
  ALTER TABLE records ${INDEXED}, ${FACETS}, ADD stands_in boolean NOT NULL DEFAULT false,
    ALTER search SET DEFAULT '', ALTER title_search SET DEFAULT '';
  ALTER TABLE drafts ${INDEXED}, ${FACETS},
    ADD search tsvector NOT NULL DEFAULT '', ADD title_search tsvector NOT NULL DEFAULT '';
  ALTER TABLE communities ${INDEXED}, ADD title_search tsvector NOT NULL DEFAULT '', ADD type text;

  UPDATE records SET stands_in = true WHERE NOT is_latest AND (parent_id, version_index) IN (
    SELECT parent_id, max(version_index) FROM records WHERE is_public GROUP BY parent_id);

  CREATE INDEX records_updated ON records (updated, id);
  CREATE INDEX records_doi ON records (doi) WHERE doi IS NOT NULL;
  CREATE INDEX records_unindexed ON records (id) WHERE indexed <> revision;
  CREATE INDEX requests_topic ON requests (topic_id);
`;

export class Search1797912000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
