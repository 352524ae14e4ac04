import { Injectable } from '@nestjs/common';
import { RequestCommented, RequestNoted } from '#contracts';
import {
  type Caller,
  contains,
  Database,
  Events,
  Forbidden,
  isUuid,
  NotFound,
  On,
  type Page,
  type Precondition,
  type Search,
  sql,
} from '#kernel';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';

@Injectable()
export class Comments {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
    private readonly events: Events,
  ) {}

  async timeline(
    caller: Caller,
    requestId: string,
    search: Search,
    types: TimelineEntry['type'][],
  ): Promise<Page<TimelineEntry>> {
    await this.lookup.visible(caller, requestId);
    const where = sql`WHERE request_id = ${requestId} AND type = ANY(${types})
      AND ${contains(sql`coalesce(payload ->> 'content', '')`, search.q)}`;
    return search.run(this.db, TimelineEntry, where, [sql`position`]);
  }

  add(caller: Caller, requestId: string, html: string): Promise<TimelineEntry> {
    return this.db.transaction(async () => {
      await this.lookup.lock(requestId);
      const request = await this.lookup.visible(caller, requestId);
      const comment = TimelineEntry.comment(request.id, caller.id, html);
      await this.db.insert(comment);
      await this.events.publish(new RequestCommented(request, caller, comment.payload.content));
      return comment;
    });
  }

  @On(RequestNoted)
  async note({ request, caller, note }: RequestNoted): Promise<void> {
    if (note.comment?.trim()) await this.add(caller, request.id, note.comment);
    await this.db.insert(TimelineEntry.log(request.id, caller.id, note.event, note.reason));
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

  /** Rewords a comment, or with null retracts it. */
  change(
    caller: Caller,
    requestId: string,
    id: string,
    html: string | null,
    precondition: Precondition,
  ): Promise<TimelineEntry> {
    return this.db.transaction(async () => {
      await this.lookup.lock(requestId);
      const comment = await this.get(caller, requestId, id);
      if (!caller.admin && comment.authorId !== caller.id)
        throw new Forbidden('Only its author may change a comment.');
      precondition(comment.revision);
      if (html === null) comment.retract();
      else comment.reword(html);
      await this.db.update(comment);
      return comment;
    });
  }
}
