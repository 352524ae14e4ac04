import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
  ALTER TABLE communities ADD reviews_versions boolean NOT NULL DEFAULT false;
  ALTER TABLE requests ADD is_new_version boolean NOT NULL DEFAULT false, ADD accepted_revision integer, ADD waiting_on text,
    ADD assignee_id bigint, ADD readiness text, ADD previous_id uuid, ADD comment_count integer NOT NULL DEFAULT 0,
    ADD dated timestamptz, ADD last_activity timestamptz;
  DROP INDEX requests_open, requests_queue, requests_creator;
  ALTER TABLE check_audits ADD shared timestamptz, ADD shared_up_to integer NOT NULL DEFAULT 0;
  ALTER TABLE check_audit_pages ADD first_parent text, ADD last_parent text;

  CREATE TABLE check_ticks (
    request_id uuid NOT NULL,
    config_id uuid NOT NULL,
    item_id text NOT NULL,
    text text NOT NULL,
    user_id bigint NOT NULL,
    subject_id text NOT NULL,
    content_revision integer NOT NULL,
    created timestamptz NOT NULL,
    CONSTRAINT check_ticks_pkey PRIMARY KEY (request_id, config_id, item_id)
  );
  CREATE INDEX check_ticks_subject ON check_ticks (subject_id);

  CREATE TABLE record_snapshots (
    id text NOT NULL,
    parent_id text NOT NULL,
    request_ids uuid[] NOT NULL,
    content json NOT NULL,
    files json NOT NULL,
    CONSTRAINT record_snapshots_pkey PRIMARY KEY (id),
    CONSTRAINT record_snapshots_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES record_parents (id) ON DELETE CASCADE
  );
  CREATE INDEX record_snapshots_parent ON record_snapshots (parent_id);

  CREATE TABLE notifications (
    id uuid NOT NULL,
    position BIGSERIAL NOT NULL,
    recipient_id bigint NOT NULL,
    type text NOT NULL,
    topic_id uuid,
    community_id uuid,
    as_curator boolean NOT NULL,
    actor_id bigint,
    title text NOT NULL,
    details json NOT NULL,
    is_read boolean NOT NULL,
    created timestamptz NOT NULL,
    CONSTRAINT notifications_pkey PRIMARY KEY (id)
  );
  CREATE INDEX notifications_inbox ON notifications (recipient_id, position);
  CREATE INDEX notifications_unread ON notifications (recipient_id) WHERE NOT is_read;
  CREATE INDEX notifications_topic ON notifications (topic_id, recipient_id);
`;

// The job that refreshes open requests tells how their checks stand.
const REQUESTS = `
  UPDATE requests SET waiting_on = CASE WHEN status = 'submitted' THEN 'curators' END,
    readiness = CASE WHEN type <> 'check-waiver' THEN 'pending' END,
    (dated, last_activity, comment_count) = (
      SELECT coalesce(min(created) FILTER (WHERE type = 'L' AND payload ->> 'event' = 'submitted'), requests.created),
        coalesce(max(created), requests.created), count(*) FILTER (WHERE type = 'C')
      FROM request_events WHERE request_id = requests.id),
    previous_id = (
      SELECT CASE WHEN status = 'declined' THEN id END FROM requests AS earlier
      WHERE (subject_id, receiver_id, type) = (requests.subject_id, requests.receiver_id, requests.type)
        AND type <> 'check-waiver' AND number < requests.number AND status IN ('accepted', 'declined')
      ORDER BY number DESC LIMIT 1);
  ALTER TABLE requests ALTER dated SET NOT NULL, ALTER last_activity SET NOT NULL;
  CREATE INDEX requests_queue ON requests (receiver_id, dated, number);
  CREATE INDEX requests_creator ON requests (creator_id, dated, number);
  CREATE INDEX requests_dated ON requests (dated, number);
  CREATE INDEX requests_open_dated ON requests (dated, number) WHERE status = 'submitted';
  CREATE INDEX requests_open_activity ON requests (last_activity, number) WHERE status = 'submitted';
  CREATE INDEX requests_triage ON requests (receiver_id, waiting_on, readiness, assignee_id, type, was_submitted, creator_id)
    WHERE status = 'submitted';
`;

// Only content that has not been touched since the submit is known to be what was submitted.
const SNAPSHOTS = `
  INSERT INTO record_snapshots (id, parent_id, request_ids, content, files)
  SELECT id || ':' || content_revision, parent_id, request_ids, content, files FROM (
    SELECT id, parent_id, content_revision, updated, content, files, 'community-submission' AS type FROM drafts WHERE NOT is_edit
    UNION ALL
    SELECT id, parent_id, content_revision, updated, content, files, 'community-inclusion' FROM records WHERE is_latest
  ) AS judged, LATERAL (
    SELECT array_agg(id) AS request_ids FROM requests
    WHERE subject_id = judged.parent_id AND type = judged.type AND status = 'submitted' AND dated >= judged.updated
  ) AS open WHERE request_ids IS NOT NULL;
`;

// A rule without a message is now worded from what it demands. No content matches this input.
const JOBS = `
  UPDATE check_runs SET input = 'earlier release'
  WHERE check_id = 'metadata' AND status = 'done' AND input <> '' AND strpos(result::text, '" is not met.') > 0;
  INSERT INTO outbox (name, lane, payload, due, attempts, failed, created)
  SELECT 'checks.refresh-requests', 'quick', '{"communityId": null, "after": ""}', now(), 0, false, now()
  WHERE EXISTS (SELECT FROM requests WHERE status = 'submitted')
    AND NOT EXISTS (SELECT FROM outbox WHERE name = 'checks.refresh-requests' AND payload::text = '{"communityId": null, "after": ""}' AND NOT failed);
  INSERT INTO outbox (name, lane, payload, due, attempts, failed, created)
  SELECT 'requests.close-entered', 'quick', json_build_object('subjectId', subject_id), now(), 0, false, now()
  FROM requests JOIN record_communities ON (parent_id, community_id) = (subject_id, receiver_id)
  WHERE type = 'community-inclusion' AND status = 'submitted';
`;

export class Conversations1797908400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const statements of [SCHEMA, REQUESTS, SNAPSHOTS, JOBS]) await runner.query(statements);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
