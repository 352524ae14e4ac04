import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { CommunityQueries } from '#contracts';
import {
  type BulkyEntity,
  BulkyRows,
  contains,
  Database,
  defineJob,
  type Found,
  Handles,
  type Search,
  type SignedIn,
  type Sql,
  sql,
} from '#kernel';
import { Notification } from '../domain/notification.js';

const TRIM_INBOXES = defineJob<object>('notifications.trim', 'bulk', { everyMs: 3_600_000 });
const [DAYS_KEPT_READ, DAYS_KEPT_UNREAD] = [90, 365];
const NOTIFICATIONS: BulkyEntity<Notification> = { entity: Notification, shapes: { details: {} } };

export type News = Pick<Notification, 'type' | 'topicId' | 'communityId' | 'actorId' | 'title' | 'details'>;

@Injectable()
export class Inbox {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly communities: CommunityQueries,
  ) {}

  /** Returns the id of each one's entry. */
  async add(news: News, recipients: readonly { id: string; asCurator: boolean }[]): Promise<string[]> {
    const ids = recipients.map(() => randomUUID());
    if (ids.length === 0) return ids;
    await this.db.query(
      sql`INSERT INTO notifications (id, recipient_id, as_curator, type, topic_id, community_id, actor_id, title, details, is_read, created)
        SELECT *, ${news.type}, ${news.topicId}::uuid, ${news.communityId}::uuid, ${news.actorId}::bigint, ${news.title},
          ${JSON.stringify(news.details)}::json, false, now()
        FROM unnest(${ids}::uuid[], ${recipients.map(({ id }) => id)}::bigint[], ${recipients.map(({ asCurator }) => asCurator)}::bool[])`,
      { writes: ['notifications'] },
    );
    return ids;
  }

  /** A closed request asks nothing of its curators. They never hear of one that closes as it is submitted. */
  async settleCallsTo(requestId: string): Promise<void> {
    const calls = sql`topic_id = ${requestId} AND type IN ('submitted', 'resubmitted', 'assigned') AND NOT is_read`;
    await this.db.query(
      sql`WITH unheard AS (DELETE FROM notifications WHERE ${calls} AND created = now())
        UPDATE notifications SET is_read = true WHERE id IN (
          SELECT id FROM notifications WHERE ${calls} AND created <> now() FOR UPDATE SKIP LOCKED)`,
      { writes: ['notifications'] },
    );
  }

  async find(caller: SignedIn, search: Search): Promise<Found<Notification>> {
    const [isRead, types] = [search.flag('is_read'), search.values('type')];
    return search.find(this.db, this.rows, NOTIFICATIONS, {
      where: sql`${contains(sql`title`, search.q)} AND ${isRead === undefined ? sql`true` : sql`is_read = ${isRead}`}
        AND ${types.length === 0 ? sql`true` : sql`type = ANY(${types})`}`,
      visible: await this.seenBy(caller),
      age: [sql`position`],
    });
  }

  async unreadOf(caller: SignedIn): Promise<number> {
    return this.db.count(Notification, sql`WHERE NOT is_read AND ${await this.seenBy(caller)}`);
  }

  /** One entry, those about one request, or with neither all. */
  async markRead(caller: SignedIn, { id, requestId }: { id?: string; requestId?: string }): Promise<void> {
    await this.db.query(sql`
      UPDATE notifications SET is_read = true WHERE id IN (
        SELECT id FROM notifications WHERE recipient_id = ${caller.id} AND NOT is_read
          AND ${id === undefined ? sql`true` : sql`id = ${id}`} AND ${requestId === undefined ? sql`true` : sql`topic_id = ${requestId}`}
        FOR UPDATE SKIP LOCKED)`);
  }

  @Handles(TRIM_INBOXES)
  async trim(): Promise<void> {
    await this.db.query(sql`
      DELETE FROM notifications WHERE id IN (
        SELECT id FROM notifications
        WHERE created < now() - make_interval(days => CASE WHEN is_read THEN ${DAYS_KEPT_READ}::int ELSE ${DAYS_KEPT_UNREAD}::int END)
        FOR UPDATE SKIP LOCKED)`);
  }

  private async seenBy(caller: SignedIn): Promise<Sql> {
    if (caller.admin) return sql`recipient_id = ${caller.id}`;
    const curated = (await this.communities.rolesOf(caller)).communitiesAs('curator');
    const overseen = [...curated, ...(await this.communities.childrenOf(curated))];
    return sql`recipient_id = ${caller.id} AND (NOT as_curator OR community_id = ANY(${overseen}))`;
  }
}
