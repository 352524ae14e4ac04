import { Injectable } from '@nestjs/common';
import { CommunityQueries, PeopleQueries, type Person, RequestAssigned, RightsChanged } from '#contracts';
import {
  type Caller,
  Conflict,
  Database,
  defineJob,
  Events,
  Forbidden,
  Handles,
  Invalid,
  On,
  Outbox,
  sql,
  SYSTEM,
} from '#kernel';
import type { Request } from '../domain/request.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';
import { Timeline } from './timeline.js';

const RELEASE = defineJob<{ userId: string }>('requests.release-assignments', 'quick');

/** Who looks after a request. It gives no rights, and takes none from the other curators. */
@Injectable()
export class Assignments {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly outbox: Outbox,
    private readonly lookup: RequestLookup,
    private readonly timeline: Timeline,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  async assign(caller: Caller, id: string, userId: string | null): Promise<Request> {
    if (!(await this.communities.rolesOf(caller)).has('curator', (await this.lookup.get(id)).receiverId))
      throw new Forbidden("Only the receiver's curators may assign a request.");
    return this.db.transaction(async () => {
      const request = await this.lookup.lock(id);
      if (request.status !== 'submitted')
        throw new Conflict(`The request is ${request.status}, and only a submitted one can be assigned.`);
      const assignee = userId === null ? undefined : await this.curatorOf(request, userId);
      if (userId !== null && !assignee)
        throw Invalid.field('user', "The assignee must be one of the receiver's active curators.");
      if (userId !== request.assigneeId) await this.store(request, caller, assignee, assignee?.name);
      return this.lookup.get(id);
    });
  }

  /** By a job, since the locks of the requests come before that of a community. */
  @On(RightsChanged)
  async scheduleRelease({ userIds }: RightsChanged): Promise<void> {
    const assigned = await this.db.query<{ userId: string }>(
      sql`SELECT DISTINCT assignee_id AS "userId" FROM requests WHERE status = 'submitted' AND assignee_id = ANY(${userIds})`,
    );
    await this.outbox.add(RELEASE, assigned);
  }

  /** A request that stayed with someone who has gone would wait for nobody. */
  @Handles(RELEASE)
  async release({ userId }: { userId: string }): Promise<void> {
    const assigned = await this.db.query<{ id: string }>(
      sql`SELECT id FROM requests WHERE status = 'submitted' AND assignee_id = ${userId}`,
    );
    for (const { id } of assigned) {
      await this.db.transaction(async () => {
        const request = await this.lookup.lock(id);
        if (request.assigneeId === userId && !(await this.curatorOf(request, userId)))
          await this.store(request, SYSTEM, undefined, 'The assignee is no longer a curator here.');
      });
    }
  }

  private async curatorOf({ receiverId }: Request, userId: string): Promise<Person | undefined> {
    const person = (await this.people.byIds([userId])).get(userId);
    if (!person?.active) return undefined;
    return (await this.communities.rolesOf({ ...person, languages: [] })).has('curator', receiverId)
      ? person
      : undefined;
  }

  private async store(
    request: Request,
    caller: Caller,
    assignee: Person | undefined,
    reason?: string,
  ): Promise<void> {
    request.assignTo(assignee?.id ?? null);
    await this.db.update(request, 'assigneeId', 'revision', 'updated');
    await this.timeline.add(
      TimelineEntry.log(request.id, caller.id, assignee ? 'assigned' : 'unassigned', reason),
    );
    await this.events.publish(new RequestAssigned(request, caller));
  }
}
