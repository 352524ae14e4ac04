import { DRAFT_STATUS, type RequestQueries, type Roles } from '#contracts';
import { type Field, keywordField, type Sql, sql, type Test } from '#kernel';

// The fields that come from a draft's review. Only a search of one's own uploads lists drafts.

interface Asker {
  roles: Roles;
  requests: RequestQueries;
  isPublished: Sql;
}

export function reviewField(path: string, { roles, requests, isPublished }: Asker): Field | undefined {
  const [isOfReview, name = 'id'] = /^parent\.review(?:\.(.+))?$/s.exec(path) ?? [];
  if (!isOfReview) return undefined;
  return async (test) =>
    sql`(NOT ${isPublished} AND id = ANY(${await requests.draftsWithReview(roles, name, test)}))`;
}

export function statusField({ roles, requests, isPublished }: Asker): Field {
  return async (test, name) => {
    let reviewed = sql``;
    for (const [state, status] of Object.entries(DRAFT_STATUS)) {
      const hasState: Test = { op: 'term', text: state, isPrefix: false, isQuoted: true };
      const ids = await requests.draftsWithReview(roles, 'status', hasState);
      reviewed = sql`${reviewed} WHEN id = ANY(${ids}) THEN ${status}`;
    }
    return keywordField(
      sql`(CASE WHEN ${isPublished} THEN 'published' WHEN version_index > 1 THEN 'new_version_draft' ${reviewed} ELSE 'draft' END)`,
    )(test, name);
  };
}
