import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  RecordQueries,
  type RecordRevision,
  requireUnchangedSince,
  type Roles,
} from '#contracts';
import { type Caller, Database, Refused } from '#kernel';
import type { Request } from '../domain/request.js';
import { TimelineEntry } from '../domain/timeline-entry.js';
import { RequestLookup } from './request-lookup.js';
import { type Remark, Transitions } from './transitions.js';

/** The ways in which a request comes to be accepted. All pass the same gate. */
@Injectable()
export class Acceptance {
  constructor(
    private readonly db: Database,
    private readonly lookup: RequestLookup,
    private readonly transitions: Transitions,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
  ) {}

  async byHand(request: Request, caller: Caller, remark: Remark, seenRevision?: number): Promise<void> {
    if (seenRevision !== undefined) requireUnchangedSince(await this.judgedRevision(request), seenRevision);
    await this.transitions.accept(request, caller, remark);
  }

  /** Where the review policy lets the submitter skip the review. If the gate refuses, the request stays open. */
  async directly(request: Request, roles: Roles): Promise<void> {
    if (!roles.mayPublishDirectlyIn(await this.communities.get(request.receiverId))) return;
    await this.attempt(
      request,
      roles.caller,
      "The community's review policy lets the submitter publish directly.",
    );
  }

  /** Accepts if the gate allows. Otherwise nothing changes but the timeline, which says why. */
  async attempt(request: Request, caller: Caller, reason: string): Promise<void> {
    try {
      await this.db.savepoint(async () =>
        this.transitions.accept(await this.lookup.get(request.id), caller, { reason }),
      );
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      await this.db.insert(
        TimelineEntry.log(
          request.id,
          null,
          'held',
          'It was not accepted at once, because it does not pass the gate yet.',
        ),
      );
    }
  }

  private async judgedRevision(
    request: Request,
  ): Promise<Pick<RecordRevision, 'revision' | 'contentRevision'>> {
    if (request.type === 'subcommunity') {
      const { revision } = await this.communities.revisionOf(request.topicId);
      return { revision, contentRevision: revision };
    }
    return this.records.judgedBy(request);
  }
}
