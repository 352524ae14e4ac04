import type { Roles } from '#contracts';
import { type Sql, sql } from '#kernel';

/** What a caller may read of each row of `records`. */
export interface Sight {
  restricted: Sql;
  /** Drafts and internal notes. */
  internals: Sql;
}

export const FULL_SIGHT: Sight = { restricted: sql`true`, internals: sql`true` };

/** `standingRights`, in SQL. */
export function sightOf(roles: Roles): Sight {
  const { id, admin } = roles.caller;
  if (admin) return FULL_SIGHT;
  if (id === null) return { restricted: sql`false`, internals: sql`false` };
  const owns = sql`EXISTS (SELECT FROM record_parents AS p WHERE p.id = records.parent_id AND p.owner_id = ${id})`;
  const through = (placement: Sql): Sql =>
    sql`(${owns} OR EXISTS (SELECT FROM record_communities AS c WHERE c.parent_id = records.parent_id AND (${placement})))`;
  const curates = sql`c.community_id = ANY(${roles.communitiesAs('curator')})`;
  return {
    restricted: through(
      sql`${curates} OR (c.community_id = ANY(${roles.communitiesAs('reader')}) AND NOT c.via_child)`,
    ),
    internals: through(curates),
  };
}

export function readsFiles({ restricted }: Sight): Sql {
  return sql`(has_open_files OR ${restricted})`;
}

/** Of each record, the latest version that they may read. */
export function latestFor({ restricted }: Sight): Sql {
  return sql`((is_latest AND (is_public OR ${restricted})) OR (stands_in AND NOT ${restricted}))`;
}
