import { Injectable } from '@nestjs/common';
import {
  AuditShared,
  CommunityQueries,
  EmbargoEnded,
  type ParentFacts,
  PeopleQueries,
  RecordHandedOver,
  RecordQueries,
  RecordRemoved,
  RecordRestored,
  RecordTakenDown,
} from '#contracts';
import { Database, defineJob, Handles, On, Outbox, Settings, sql } from '#kernel';
import { type Details, isOnRecords, Notification, type RecordOccasion } from '../domain/notification.js';
import { composeOnRecords, oneLine } from '../domain/wording.js';
import { Mailer } from '../infrastructure/mailer.js';
import { ATTEMPTS } from './delivery.js';
import { Inbox } from './inbox.js';

const MAIL_ENTRY = defineJob<{ id: string }>('notifications.mail-entry', 'mail', { attempts: ATTEMPTS });
const LISTED_RECORDS = 20;

/** Tells owners what happens to their records outside a request. */
@Injectable()
export class RecordNotices {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly outbox: Outbox,
    private readonly mailer: Mailer,
    private readonly inbox: Inbox,
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  @On(RecordRemoved)
  async removed({ parentId, communityId, caller }: RecordRemoved): Promise<void> {
    const parent = (await this.records.parents([parentId])).get(parentId);
    if (!parent?.latestId || parent.ownerId === caller.id) return;
    const title = (await this.records.published(parent.latestId))?.title ?? '';
    const details = { recordId: parent.latestId };
    const news = { type: 'removed', topicId: null, communityId, actorId: caller.id, title, details } as const;
    await this.mail(await this.inbox.add(news, [{ id: parent.ownerId, asCurator: false }]), communityId);
  }

  @On(RecordHandedOver)
  handedOver({ shown: { id, title, isDraft }, parent, caller }: RecordHandedOver): Promise<void> {
    return this.tellOwner(parent, 'handed_over', caller.id, title, { recordId: id, isDraft });
  }

  @On(RecordTakenDown)
  takenDown({ record: { id, title }, parent, caller }: RecordTakenDown): Promise<void> {
    return this.tellOwner(parent, 'taken_down', caller.id, title, { recordId: id });
  }

  @On(RecordRestored)
  restored({ record: { id, title }, parent, caller }: RecordRestored): Promise<void> {
    return this.tellOwner(parent, 'restored', caller.id, title, { recordId: id });
  }

  @On(EmbargoEnded)
  embargoEnded({ record: { id, title }, parent, outcome }: EmbargoEnded): Promise<void> {
    const type = outcome === 'lifted' ? 'embargo_lifted' : 'embargo_due';
    return this.tellOwner(parent, type, null, title, { recordId: id, embargo: outcome });
  }

  /** An owner's one entry grows as the parts arrive, and is mailed when it is whole. */
  @On(AuditShared)
  async audited({
    audit: { id: topicId, communityId, curatorId },
    byOwner,
    isLast,
  }: AuditShared): Promise<void> {
    const entries = await this.db.select(
      Notification,
      sql`WHERE topic_id = ${topicId} AND recipient_id = ANY(${[...byOwner.keys()]})`,
    );
    for (const [ownerId, found] of byOwner) {
      const entry = entries.find(({ recipientId }) => recipientId === ownerId);
      const { records = [], total = 0 } = entry?.details ?? {};
      const details = {
        records: [...records, ...found].slice(0, LISTED_RECORDS),
        total: total + found.length,
      };
      const news = {
        type: 'audited',
        topicId,
        communityId,
        actorId: curatorId,
        title: found[0]?.title ?? '',
        details,
      } as const;
      if (entry) await this.db.update(Object.assign(entry, { details, isRead: false }), 'details', 'isRead');
      else await this.inbox.add(news, [{ id: ownerId, asCurator: false }]);
    }
    if (!isLast) return;
    const whole = await this.db.query<{ id: string }>(
      sql`SELECT id FROM notifications WHERE topic_id = ${topicId}`,
    );
    await this.mail(
      whole.map(({ id }) => id),
      communityId,
    );
  }

  @Handles(MAIL_ENTRY)
  async deliver({ id }: { id: string }): Promise<void> {
    const entry = await this.db.selectOne(Notification, sql`WHERE id = ${id}`);
    if (!entry || !isOnRecords(entry.type)) return;
    const { type, recipientId, actorId, communityId, title, details } = entry;
    const people = await this.people.byIds([recipientId, actorId ?? recipientId]);
    const recipient = people.get(recipientId);
    if (!recipient?.active || recipient.email === '') return;
    const community = (await this.communities.withParents(communityId ? [communityId] : [])).get(
      communityId ?? '',
    );
    const seen =
      community && (await this.communities.rolesOf({ ...recipient, languages: [] })).sees(community);
    const story = {
      type,
      title,
      ...details,
      actor: people.get(actorId ?? '')?.name,
      community: seen ? community.title : undefined,
    };
    await this.mailer.send({
      id,
      threadId: id,
      to: { name: oneLine(recipient.name), address: recipient.email },
      ...composeOnRecords(
        story,
        details.recordId,
        (recordId) => `${this.settings.publicUrl}/${details.isDraft ? 'uploads' : 'records'}/${recordId}`,
      ),
    });
  }

  private async tellOwner(
    { ownerId }: ParentFacts,
    type: RecordOccasion,
    actorId: string | null,
    title: string,
    details: Details,
  ): Promise<void> {
    if (ownerId === actorId) return;
    const news = { type, topicId: null, communityId: null, actorId, title, details };
    await this.mail(await this.inbox.add(news, [{ id: ownerId, asCurator: false }]));
  }

  private async mail(ids: string[], communityId?: string): Promise<void> {
    if (this.settings.smtpUrl !== undefined)
      await this.outbox.add(
        MAIL_ENTRY,
        ids.map((id) => ({ id, communityId })),
      );
  }
}
