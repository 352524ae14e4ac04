import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  isRecordEntry,
  RequestNoted,
  RequestQueries,
  requireUnchangedSince,
} from '#contracts';
import { Conflict, Database, Events, Forbidden, Invalid, Locks, type SignedIn, sql } from '#kernel';
import { quote } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { Runner } from '../runs/runner.js';
import { Ticks } from '../runs/ticks.js';
import { Policy } from '../subjects/policy.js';
import { belongsTo } from '../configs/active-config.js';
import { Subjects } from '../subjects/subjects.js';

export interface Ticking {
  itemId: string;
  /** Needed only where two checklists share the item's id. */
  configId?: string;
  /** The revision that the curator looked at. */
  revision?: number;
}

@Injectable()
export class Checklists {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
    private readonly ticks: Ticks,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** Ticking what is ticked, and unticking what is not, changes nothing. */
  set(caller: SignedIn, requestId: string, ticking: Ticking, isTicked: boolean): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject((await this.requests.visible(caller, requestId)).subjectId);
      const request = await this.requests.visible(caller, requestId);
      if (!isRecordEntry(request)) throw new Conflict('Only a review or an inclusion has a checklist.');
      if (request.status !== 'submitted')
        throw new Conflict(`The request is ${request.status}, and only a submitted one has items to tick.`);
      const judged = await this.subjects.judgedFor(request);
      const { subject, standing } = judged;
      const config = await this.configWith(ticking, caller, standing.judging(request));
      requireUnchangedSince(subject, ticking.revision);

      const item = (await this.ticks.of(judged, [config]))(config).find(({ id }) => id === ticking.itemId);
      if (!item || (item.user !== null) === isTicked) return;
      await this.db.query(sql`
        DELETE FROM check_ticks WHERE config_id = ${config.id} AND item_id = ${item.id}
          AND request_id = ANY(${standing.entriesOf(subject).map(({ id }) => id)})`);
      if (isTicked) {
        // A parent's checklist may judge its own request and a child's, and the tick must outlast either.
        const requestIds = standing
          .entriesOf(subject)
          .filter((entry) => belongsTo(config, standing.judging(entry)))
          .map(({ id }) => id);
        await this.db.query(sql`
          INSERT INTO check_ticks (request_id, config_id, item_id, text, user_id, subject_id, content_revision, created)
          VALUES (unnest(${requestIds}::uuid[]), ${config.id}, ${item.id}, ${item.text}, ${caller.id}, ${subject.id}, ${subject.contentRevision}, now())`);
      }
      const isSecret =
        config.communityId !== request.receiverId &&
        standing.communities.get(config.communityId ?? '')?.visibility === 'restricted';
      await this.events.publish(
        new RequestNoted(request, caller, {
          event: isTicked ? 'ticked' : 'unticked',
          reason: isSecret ? undefined : item.text,
        }),
      );
      await this.runner.settle(subject.scopeId);
    });
  }

  private async configWith(
    { itemId, configId }: Ticking,
    caller: SignedIn,
    deciding: string[],
  ): Promise<ActiveConfig> {
    const roles = await this.communities.rolesOf(caller);
    const curated = deciding.filter((id) => roles.has('curator', id));
    if (curated.length === 0) throw new Forbidden('Only curators tick a checklist.');
    const having = (await this.policy.configsOf(deciding)).filter(
      ({ id, check }) =>
        id === (configId ?? id) && 'items' in check && check.items.some((item) => item.id === itemId),
    );
    if (having.length === 0)
      throw Invalid.field('item', `No checklist of this request has an item ${quote(itemId)}.`);
    const [config, another] = having.filter(({ communityId }) => curated.includes(communityId ?? ''));
    if (!config) throw new Forbidden("That item is for the curators of the checklist's own community.");
    if (another)
      throw Invalid.field('config_id', 'Several checklists have an item of this id. Name one in config_id.');
    return config;
  }
}
