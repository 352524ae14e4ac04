import { Injectable } from '@nestjs/common';
import {
  CommunityDeleted,
  DraftDiscarded,
  DraftSaved,
  RecordPublished,
  RecordQueries,
  RequestCreated,
  RequestEnded,
} from '#contracts';
import { Database, On, sql } from '#kernel';
import { Subject } from '../domain/subject.js';
import { Policy } from './policy.js';
import { RunStore } from './run-store.js';
import { Runner } from './runner.js';
import { Subjects } from './subjects.js';

/** Makes the runs follow what happens to records, requests and communities. */
@Injectable()
export class Lifecycle {
  constructor(
    private readonly db: Database,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly runner: Runner,
    private readonly store: RunStore,
    private readonly records: RecordQueries,
  ) {}

  @On(DraftSaved)
  async checkDraft({ draft, parent }: DraftSaved): Promise<void> {
    const standing = await this.policy.standingOf(parent);
    await this.runner.bringUpToDate(Subject.of(draft), await this.policy.configsOf(standing.all));
  }

  @On(RequestCreated)
  async checkForNewcomer({ request }: RequestCreated): Promise<void> {
    const { subject, standing } = await this.subjects.judgedFor(request);
    await this.runner.bringUpToDate(subject, await this.policy.configsOf(standing.all));
  }

  @On(RecordPublished)
  async handOver({ record }: RecordPublished): Promise<void> {
    await this.store.promote(record.parentId, record.id);
  }

  @On(DraftDiscarded)
  async forgetDraft({ draft }: DraftDiscarded): Promise<void> {
    await this.store.deleteOfDraft(draft.parentId, draft.id);
  }

  @On(RequestEnded)
  async forgetReceiver({ request }: RequestEnded): Promise<void> {
    const standing = await this.policy.standingOf(await this.records.parentOf(request.topicId));
    const configs = await this.policy.configsOf(standing.all);
    await this.store.keepOnly(
      request.subjectId,
      configs.map(({ id }) => id),
    );
  }

  @On(CommunityDeleted)
  async forgetCommunity({ communityId }: CommunityDeleted): Promise<void> {
    await this.db.query(sql`DELETE FROM check_configs WHERE community_id = ${communityId}`);
  }
}
