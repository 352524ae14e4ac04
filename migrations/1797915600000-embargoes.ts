import type { MigrationInterface, QueryRunner } from 'typeorm';

// The owner is asked about an embargo whose day has passed, or that names no day.
const SCHEMA = `
  ALTER TABLE records ADD embargo_end text, ADD embargo_plan text;
  UPDATE records SET embargo_end = day,
    embargo_plan = CASE WHEN day > to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD') THEN 'lift' ELSE 'ask' END
  FROM (
    SELECT id, coalesce(substring(content #>> '{access,embargo,until}' FROM '^[0-9]{4}-[0-9]{2}-[0-9]{2}$'), '') AS day
    FROM records WHERE (content #> '{access,embargo,active}')::text = 'true'
  ) AS embargoed WHERE embargoed.id = records.id;
  CREATE INDEX records_embargo ON records (embargo_end) WHERE embargo_plan IS NOT NULL;
`;

export class Embargoes1797915600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
