import { Injectable } from '@nestjs/common';
import {
  ApproversAsked,
  CommunityQueries,
  hasSubmitted,
  isRecordEntry,
  RecordHandedOver,
  RequestNoted,
  RequestQueries,
  requireUnchangedSince,
  type Written,
} from '#contracts';
import { Conflict, Database, Events, Forbidden, Locks, On, type SignedIn, sql } from '#kernel';
import { Approvers } from '../runs/approvers.js';
import { Runner } from '../runs/runner.js';
import { Policy } from '../subjects/policy.js';
import { Subjects } from '../subjects/subjects.js';

@Injectable()
export class Approvals {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly events: Events,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
    private readonly approvers: Approvers,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
  ) {}

  approve(
    caller: SignedIn,
    requestId: string,
    { revision, comment }: { revision?: number; comment?: Written },
  ): Promise<void> {
    return this.db.transaction(async () => {
      await this.locks.subject((await this.requests.visible(caller, requestId)).subjectId);
      const request = await this.requests.visible(caller, requestId);
      if (hasSubmitted(caller.id, request))
        throw new Forbidden('The submitter cannot approve their own request.');
      if (!isRecordEntry(request)) throw new Conflict('Only a review or an inclusion can be approved.');
      if (request.status !== 'submitted')
        throw new Conflict(`The request is ${request.status}, and only a submitted one can be approved.`);

      const { subject, standing } = await this.subjects.judgedFor(request);
      const roles = await this.communities.rolesOf(caller);
      const configs = (await this.policy.configsOf(standing.judging(request))).filter(
        ({ check }) => 'quorum' in check,
      );
      // Where no config asks for approvals, a curator's is still noted for the others.
      const counts =
        configs.length > 0
          ? configs.some((config) => this.approvers.includes(config, roles))
          : roles.has('curator', request.receiverId);
      if (!counts)
        throw new Forbidden("You are not among the members whose approval this community's checks ask for.");
      requireUnchangedSince(subject, revision);

      const news = await this.db.query(sql`
        INSERT INTO check_approvals AS given (request_id, user_id, subject_id, content_revision, created)
        VALUES (${request.id}, ${caller.id}, ${subject.id}, ${subject.contentRevision}, now())
        ON CONFLICT (request_id, user_id) DO UPDATE
          SET subject_id = excluded.subject_id, content_revision = excluded.content_revision, created = now()
          WHERE (given.subject_id, given.content_revision) <> (excluded.subject_id, excluded.content_revision)
        RETURNING user_id`);
      if (news.length > 0)
        await this.events.publish(new RequestNoted(request, caller, { event: 'approved', comment }));
      await this.runner.settle(subject.scopeId);
    });
  }

  /** The new owner is the submitter now. */
  @On(RecordHandedOver)
  async voidOwnApprovals({ parent }: RecordHandedOver): Promise<void> {
    const pending = await this.requests.pendingOn([parent.id]);
    await this.db.query(
      sql`DELETE FROM check_approvals WHERE user_id = ${parent.ownerId} AND request_id = ANY(${pending.map(({ id }) => id)})`,
    );
    await this.runner.settle(parent.id);
  }

  @On(ApproversAsked)
  async nameCommunities({ roles, candidates, communityIds }: ApproversAsked): Promise<void> {
    for (const config of await this.policy.configsOf(candidates)) {
      if (config.communityId !== null && this.approvers.includes(config, roles))
        communityIds.push(config.communityId);
    }
  }
}
