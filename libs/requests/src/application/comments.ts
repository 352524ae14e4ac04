import { Injectable } from '@nestjs/common';
import { CommunityQueries, RequestCommented, RequestNoted, type Written } from '#contracts';
import {
  type BulkyEntity,
  BulkyRows,
  type Caller,
  contains,
  Database,
  Events,
  Forbidden,
  isUuid,
  NotFound,
  On,
  type Found,
  type Precondition,
  type Search,
  type SignedIn,
  sql,
} from '#kernel';
import { safeComment } from '../domain/safe-comment.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';
import { Timeline } from './timeline.js';

const ENTRIES: BulkyEntity<TimelineEntry> = { entity: TimelineEntry, shapes: { payload: {} } };

@Injectable()
export class Comments {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly lookup: RequestLookup,
    private readonly events: Events,
    private readonly entries: Timeline,
    private readonly communities: CommunityQueries,
  ) {}

  async timeline(
    caller: Caller,
    requestId: string,
    search: Search,
    types: TimelineEntry['type'][],
  ): Promise<Found<TimelineEntry>> {
    await this.lookup.visible(caller, requestId);
    const matches = search.q ? contains(sql`coalesce(payload ->> 'content', '')`, search.q) : sql`true`;
    return search.find(this.db, this.rows, ENTRIES, {
      where: sql`request_id = ${requestId} AND ${matches}`,
      visible: sql`type = ANY(${types})`,
      age: [sql`position`],
    });
  }

  async add(caller: Caller, requestId: string, written: Written): Promise<TimelineEntry> {
    await this.lookup.visible(caller, requestId);
    const content = await safeComment(written);
    return this.db.transaction(async () => {
      await this.lookup.lock(requestId);
      const request = await this.lookup.visible(caller, requestId);
      const comment = TimelineEntry.comment(request.id, caller.id, content);
      await this.entries.add(comment);
      await this.events.publish(
        new RequestCommented(request, caller, { id: comment.id, html: content.html }),
      );
      return comment;
    });
  }

  @On(RequestNoted)
  async note({ request, caller, note }: RequestNoted): Promise<void> {
    if (note.comment?.content?.trim()) await this.add(caller, request.id, note.comment);
    await this.entries.add(TimelineEntry.log(request.id, caller.id, note.event, note.reason));
  }

  async get(caller: Caller, requestId: string, id: string): Promise<TimelineEntry> {
    await this.lookup.visible(caller, requestId);
    const comment = isUuid(id)
      ? await this.db.selectOne(
          TimelineEntry,
          sql`WHERE id = ${id} AND request_id = ${requestId} AND type = 'C'`,
        )
      : undefined;
    if (!comment) throw new NotFound('The request has no such comment.');
    return comment;
  }

  /** Whether the caller may delete anyone's comments on it. */
  async moderates(caller: Caller, requestId: string): Promise<boolean> {
    const { receiverId } = await this.lookup.get(requestId);
    return (await this.communities.rolesOf(caller)).has('curator', receiverId);
  }

  /** Rewords a comment, or with null retracts it. */
  async change(
    caller: SignedIn,
    requestId: string,
    id: string,
    written: Written | null,
    precondition: Precondition,
  ): Promise<TimelineEntry> {
    const changeable = async (): Promise<TimelineEntry> => {
      const comment = await this.get(caller, requestId, id);
      if (!mayReword(caller, comment)) {
        if (written) throw new Forbidden('Only its author may change a comment.');
        if (!(await this.moderates(caller, requestId)))
          throw new Forbidden("Only its author and the receiver's curators may delete a comment.");
      }
      precondition(comment.revision);
      return comment;
    };
    await changeable();
    const content = written && (await safeComment(written));
    return this.db.transaction(async () => {
      await this.lookup.lock(requestId);
      const comment = await changeable();
      if (content) comment.reword(content);
      else comment.retract(comment.authorId === caller.id ? undefined : caller.name);
      await this.entries.saveComment(comment);
      return comment;
    });
  }
}

export function mayReword(caller: Caller, { authorId }: TimelineEntry): boolean {
  return caller.admin || authorId === caller.id;
}
