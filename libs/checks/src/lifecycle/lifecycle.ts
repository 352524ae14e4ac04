import { Injectable } from '@nestjs/common';
import {
  andParents,
  CommunityQueries,
  CommunityUpdated,
  DoiAssigned,
  DraftDiscarded,
  DraftSaved,
  EmbargoEnded,
  FileInspected,
  isEntry,
  type ParentFacts,
  RecordIncluded,
  RecordPublished,
  RecordPurged,
  RecordRemoved,
  RecordRestored,
  type RecordRevision,
  RecordTakenDown,
  RequestAccepted,
  RequestCreated,
  RequestEnded,
} from '#contracts';
import { On } from '#kernel';
import { RunStore } from '../runs/run-store.js';
import { Runner } from '../runs/runner.js';
import { Policy } from '../subjects/policy.js';
import { judgedKey, Subject } from '../subjects/subject.js';
import { Subjects } from '../subjects/subjects.js';
import { Waivers } from '../waivers/waivers.js';

/** Makes the runs follow what happens to one record or applicant, within the same transaction. */
@Injectable()
export class Lifecycle {
  constructor(
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
    private readonly store: RunStore,
    private readonly waivers: Waivers,
    private readonly communities: CommunityQueries,
  ) {}

  @On(DraftSaved)
  async checkDraft({ draft, parent }: DraftSaved): Promise<void> {
    await this.judge(draft, parent);
  }

  @On(FileInspected)
  async resumeRuns({ parentId }: FileInspected): Promise<void> {
    await this.runner.resume(parentId);
  }

  @On(RequestCreated)
  async checkForReceiver({ request }: RequestCreated): Promise<void> {
    if (isEntry(request)) await this.runner.bringScopeUpToDate(request.subjectId);
  }

  @On(CommunityUpdated)
  async checkApplicant({ communityId }: CommunityUpdated): Promise<void> {
    await this.runner.bringScopeUpToDate(communityId);
  }

  @On(RecordPublished)
  async handOver({ record, parent }: RecordPublished): Promise<void> {
    await this.waivers.followIntoRecord(record);
    await this.store.promote(record.parentId, record.id);
    await this.lapseWaiverRequests(record, 'The draft has been published.');
    // What was excused in an edit is not excused in a record that asks to enter another community.
    await this.judge(record, parent);
  }

  /** The results decide nothing here. They are for the record's page and for open inclusions. */
  @On(EmbargoEnded)
  async followOpening({ record, parent, outcome }: EmbargoEnded): Promise<void> {
    if (outcome !== 'lifted') return;
    await this.judge(record, parent);
  }

  /** It makes no first runs, as there may be thousands of such records and nothing waits for them. */
  @On(DoiAssigned)
  async followDoi({ record, parent }: DoiAssigned): Promise<void> {
    const subject = Subject.of(record);
    if ((await this.store.currentOf([subject], 'outline'))(subject).length > 0)
      await this.judge(record, parent);
  }

  /** Its results and waivers stay, for a restore. */
  @On(RecordTakenDown)
  async suspend({ record, parent, was }: RecordTakenDown): Promise<void> {
    await this.store.cancelUnfinishedOf({ kind: 'record', id: record.id });
    await this.waivers.lapse(
      parent.id,
      'The record has been taken down.',
      ({ subjectId }) => was === 'last' || subjectId === record.id,
    );
  }

  @On(RecordRestored)
  async checkRestored({ record, parent }: RecordRestored): Promise<void> {
    await this.judge(record, parent);
  }

  /** They quote it, and so may the first runs of the version that followed it. */
  @On(RecordPurged)
  async forgetRuns({ recordId, parentId }: RecordPurged): Promise<void> {
    await this.store.deleteOf(parentId, { kind: 'record', id: recordId });
    await this.store.deleteHistory(parentId);
  }

  @On(DraftDiscarded)
  async forgetDraft({ draft }: DraftDiscarded): Promise<void> {
    await this.store.deleteOf(draft.parentId, { kind: 'draft', id: draft.id });
    await this.lapseWaiverRequests(draft, 'The draft has been discarded.');
  }

  @On(RequestEnded)
  async forgetReceiver({ request }: RequestEnded): Promise<void> {
    if (!isEntry(request)) return;
    const scope = request.status === 'declined' && (await this.subjects.scope(request.subjectId));
    if (scope) {
      const deciding = andParents(
        [request.receiverId],
        await this.communities.withParents([request.receiverId]),
      );
      await this.store.keepForDeclined(request.id, judgedKey(request, scope), deciding);
    }
    await this.tidy(request.subjectId);
  }

  @On(RequestAccepted)
  async forgetApplication({ request }: RequestAccepted): Promise<void> {
    if (request.type === 'subcommunity' || request.isNewVersion) await this.tidy(request.subjectId);
  }

  /** After an inclusion its approvals no longer apply. */
  @On(RecordIncluded)
  @On(RecordRemoved)
  async followCommunities({ parentId }: RecordIncluded | RecordRemoved): Promise<void> {
    await this.tidy(parentId);
  }

  /** Removes the runs of configs that no longer apply. They stopped counting when the facts changed. */
  async tidy(scopeId: string): Promise<void> {
    const scope = await this.subjects.scope(scopeId);
    const configs = scope ? await this.policy.applyingTo(await this.policy.standingOf(scope)) : [];
    const configIds = configs.map(({ id }) => id);
    await this.store.keepOnly(scopeId, configIds);
    await this.waivers.keepOnly(scopeId, configIds);
  }

  private async judge(revision: RecordRevision, parent: ParentFacts): Promise<void> {
    await this.runner.bringUpToDate({
      subject: Subject.of(revision),
      standing: await this.policy.standingOf(parent),
    });
  }

  private lapseWaiverRequests({ id, parentId }: RecordRevision, reason: string): Promise<void> {
    return this.waivers.lapse(
      parentId,
      reason,
      ({ subjectKind, subjectId }) => subjectKind === 'draft' && subjectId === id,
    );
  }
}
