import { Injectable } from '@nestjs/common';
import {
  andParents,
  type CommunityFacts,
  CommunityQueries,
  CommunityRestricting,
  isEntry,
  RecordPublishing,
  RequestAccepting,
  RequestSubmitting,
} from '#contracts';
import { Conflict, Database, type FieldError, listProblems, On, Refused, type Sql, sql } from '#kernel';
import { validationErrors } from '../domain/completeness.js';
import type { Draft } from '../domain/draft.js';
import { PublishedRecord } from '../domain/published-record.js';
import { IntactFiles } from './intact-files.js';
import { MintedDois } from './minted-dois.js';
import { RecordLookup } from './record-lookup.js';

export const TAKEN_DOWN = 'This record has been taken down, so no new version of it can be published.';
const PUBLIC_IN_RESTRICTED = 'A public record cannot be in a restricted community.';
const UPLOAD_AGAIN = 'Delete the file and upload it again.';
const RESTORE = 'Ask an administrator to restore it from a backup.';

/** This module's own say at the gates: a draft is complete, its bytes are there, and nothing public is in a restricted community. */
@Injectable()
export class Fitness {
  constructor(
    private readonly db: Database,
    private readonly lookup: RecordLookup,
    private readonly communities: CommunityQueries,
    private readonly intact: IntactFiles,
    private readonly dois: MintedDois,
  ) {}

  @On(RecordPublishing)
  async beforePublishing({ draft, parent, kind }: RecordPublishing): Promise<void> {
    await this.requireFit(draft.id, parent.communityIds, kind === 'withdrawal');
  }

  @On(RequestSubmitting)
  @On(RequestAccepting)
  async beforeEntering({ request }: RequestSubmitting | RequestAccepting): Promise<void> {
    if (!isEntry(request)) return;
    if (request.type === 'community-submission')
      return this.requireFit(request.topicId, [request.receiverId]);
    if (request.type === 'community-inclusion') {
      await this.requireMayJoin(request.subjectId, request.receiverId);
      const errors = await this.intact.errorsOf(await this.lookup.judgedBy(request), RESTORE);
      if (errors.length > 0) throw new Refused(`The record is not whole. ${listProblems(errors)}`, errors);
      return;
    }
    if (!(await this.isRestricted(request.receiverId))) return;
    await this.requireNonePublic(
      placedIn([request.topicId]),
      'access.visibility',
      "Remove or restrict the applicant's public records first",
    );
  }

  async requireMayJoin(parentId: string, communityId: string): Promise<void> {
    if (!(await this.isRestricted(communityId))) return;
    await this.requireNonePublic(
      sql`parent_id = ${parentId}`,
      'access.record',
      "Restrict all of this record's versions first",
    );
  }

  @On(CommunityRestricting)
  async beforeRestricting({ communityId }: CommunityRestricting): Promise<void> {
    const communityIds = [communityId, ...(await this.communities.childrenOf([communityId]))];
    await this.requireNonePublic(
      placedIn(communityIds),
      'access.visibility',
      'Remove or restrict its public records first',
    );
  }

  private async isRestricted(communityId: string): Promise<boolean> {
    return anyRestricted([communityId], await this.communities.withParents([communityId]));
  }

  /** What an import lacks must not keep anyone from hiding it. */
  private async requireFit(draftId: string, communityIds: string[], onlyAccess = false): Promise<void> {
    const draft = await this.lookup.existingDraft(draftId);
    if ((await this.lookup.parentOf(draftId)).isTakenDown) throw new Conflict(TAKEN_DOWN);
    const errors = [
      ...draftErrors(draft, communityIds, await this.communities.withParents(communityIds)),
      ...(await this.dois.faultsOf([draft])).values(),
    ].filter(({ field }) => !onlyAccess || field.startsWith('access.'));
    if (!onlyAccess && !(await this.withdrawsFromView(draft)))
      errors.push(...(await this.intact.errorsOf(draft, draft.isEdit ? RESTORE : UPLOAD_AGAIN)));
    if (errors.length > 0) throw new Refused(`The draft is not ready. ${listProblems(errors)}`, errors);
  }

  /** An edit cannot mend a published file, and that must not keep its owner from hiding it. */
  private async withdrawsFromView(draft: Draft): Promise<boolean> {
    if (!draft.isEdit || draft.filesOpenToPublic || draft.files.length === 0) return false;
    const record = await this.lookup.existingRecord(draft.id);
    return record.filesOpenToPublic || (record.openToPublic && !draft.openToPublic);
  }

  private async requireNonePublic(versions: Sql, field: string, remedy: string): Promise<void> {
    const count = await this.db.count(PublishedRecord, sql`WHERE is_public AND ${versions}`);
    if (count === 0) return;
    const message = `${PUBLIC_IN_RESTRICTED} ${remedy} (public versions: ${String(count)}).`;
    throw new Refused(message, [{ field, messages: [message] }]);
  }
}

export function draftErrors(
  draft: Draft,
  communityIds: string[],
  known: ReadonlyMap<string, CommunityFacts>,
): FieldError[] {
  const errors = validationErrors(draft);
  if (!draft.openToPublic || !anyRestricted(communityIds, known)) return errors;
  return [
    ...errors,
    { field: 'access.record', messages: [`${PUBLIC_IN_RESTRICTED} Set access.record to "restricted".`] },
  ];
}

/** A parent counts too: what is in a child is, or is about to be, in the parent. */
export function anyRestricted(communityIds: string[], known: ReadonlyMap<string, CommunityFacts>): boolean {
  return andParents(communityIds, known).some((id) => known.get(id)?.visibility === 'restricted');
}

export function placedIn(communityIds: string[]): Sql {
  return sql`parent_id IN (SELECT parent_id FROM record_communities WHERE community_id = ANY(${communityIds}))`;
}
