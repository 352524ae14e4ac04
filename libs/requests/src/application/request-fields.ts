import type { CommunityQueries, Roles } from '#contracts';
import {
  dateField,
  type Field,
  flagField,
  guarded,
  hasTerm,
  keywordField,
  noRange,
  numberField,
  type Searchable,
  sql,
  uuidField,
} from '#kernel';

const title: Field = (test, name) => {
  if (test.op === 'range') throw noRange(name);
  return test.op === 'exists' ? sql`title <> ''` : hasTerm(sql`title`, test);
};
const OPEN = sql`status = 'submitted'`;
const IS_COMMUNITY = sql`length(topic_id) = 36`;

const FIELDS = new Map<string, Field>(
  Object.entries({
    id: uuidField(sql`id`),
    number: numberField(sql`number`),
    title,
    type: keywordField(sql`type`),
    status: keywordField(sql`status`),
    is_open: flagField(OPEN),
    is_closed: flagField(sql`status NOT IN ('created', 'submitted')`),
    is_expired: flagField(sql`false`),
    is_new_version: flagField(sql`is_new_version`),
    waiting_on: keywordField(sql`waiting_on`),
    checks_state: guarded(OPEN, keywordField(sql`readiness`)),
    comment_count: numberField(sql`comment_count`),
    revision_id: numberField(sql`revision`),
    expires_at: dateField(sql`NULL::timestamptz`),
    created: dateField(sql`created`),
    updated: dateField(sql`updated`),
    submitted_at: guarded(sql`was_submitted`, dateField(sql`dated`)),
    last_activity_at: dateField(sql`last_activity`),
    'created_by.user': numberField(sql`creator_id`),
    'assignee.user': numberField(sql`assignee_id`),
    'previous.request': uuidField(sql`previous_id`),
    'topic.record': guarded(sql`NOT ${IS_COMMUNITY}`, keywordField(sql`topic_id`)),
    'topic.community': guarded(IS_COMMUNITY, keywordField(sql`topic_id`)),
  }),
);

export const REQUEST_ROOTS = [
  ...[...FIELDS.keys()].map((name) => name.replace(/\..*/, '')),
  'receiver',
  'payload',
];

export function requestFields(roles: Roles, communities: CommunityQueries): Searchable {
  // As in the answer: a receiver that the creator did not choose is named only to those who see it.
  const receiver: Field = async (test, name) =>
    guarded(
      sql`((type <> 'check-waiver' AND NOT is_new_version) OR receiver_id <> ALL(${await communities.hiddenFrom(roles)}))`,
      uuidField(sql`receiver_id`),
    )(test, name);
  return {
    words: (term) => hasTerm(sql`title`, term),
    field: (name) => (name === 'receiver.community' ? receiver : FIELDS.get(name)),
  };
}
