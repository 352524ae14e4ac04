import type { MigrationInterface, QueryRunner } from 'typeorm';

// Every address so far was entered by an administrator, and so counts as verified.
const SCHEMA = `
  ALTER TABLE users ALTER email DROP NOT NULL, ADD is_email_verified boolean NOT NULL DEFAULT true;
  ALTER TABLE requests ADD former_creator_ids bigint[] NOT NULL DEFAULT '{}';

  CREATE TABLE external_identities (
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id bigint NOT NULL REFERENCES users (id),
    PRIMARY KEY (issuer, subject)
  );
  CREATE UNIQUE INDEX external_identities_user ON external_identities (user_id, issuer);

  CREATE TABLE links (
    id uuid PRIMARY KEY,
    purpose text NOT NULL,
    hash text NOT NULL,
    email text NOT NULL,
    is_mailed boolean NOT NULL,
    user_id bigint REFERENCES users (id),
    sender_id bigint REFERENCES users (id),
    community_id uuid,
    role text,
    created timestamptz NOT NULL,
    expires timestamptz NOT NULL
  );
  CREATE UNIQUE INDEX links_hash ON links (hash);
  CREATE INDEX links_user ON links (user_id);
  CREATE INDEX links_community ON links (community_id);
`;

export class SignIn1797919200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
