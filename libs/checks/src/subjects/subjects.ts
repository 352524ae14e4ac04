import { Injectable } from '@nestjs/common';
import { CommunityQueries, RecordQueries, type RequestFacts } from '#contracts';
import { isUuid } from '#kernel';
import { Policy } from './policy.js';
import type { Standing } from './standing.js';
import { judgedKey, type Scope, Subject, type SubjectKey } from './subject.js';

/** A subject and the communities that have a say in it. */
export interface Case {
  subject: Subject;
  standing: Standing;
}

/** Loads what checks judge, from the modules that own it. */
@Injectable()
export class Subjects {
  constructor(
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
    private readonly policy: Policy,
  ) {}

  /** By id. Those that have been deleted are left out. A community's id is a UUID, and a record parent's never is. */
  async scopes(ids: readonly string[]): Promise<Map<string, Scope>> {
    const scopes = new Map<string, Scope>();
    for (const parent of (await this.records.parents(ids.filter((id) => !isUuid(id)))).values())
      scopes.set(parent.id, parent);
    for (const id of (await this.communities.withParents(ids.filter(isUuid))).keys()) {
      scopes.set(id, { id, communityIds: [], latestId: null });
    }
    return scopes;
  }

  async scope(id: string): Promise<Scope | undefined> {
    return (await this.scopes([id])).get(id);
  }

  /** Undefined if it has been published, discarded or deleted. */
  async subject({ kind, id }: SubjectKey): Promise<Subject | undefined> {
    if (kind === 'community') {
      const title = (await this.communities.withParents([id])).get(id)?.title;
      if (title === undefined) return undefined;
      const { revision, document } = await this.communities.revisionOf(id);
      return new Subject(kind, {
        id,
        parentId: id,
        title,
        revision,
        contentRevision: revision,
        document: () => document,
        fileDigests: () => new Map(),
        isComplete: () => true,
      });
    }
    const record = await (kind === 'draft' ? this.records.draft(id) : this.records.published(id));
    return record && Subject.of(record);
  }

  async load(key: SubjectKey): Promise<Case | undefined> {
    const subject = await this.subject(key);
    const scope = subject && (await this.scope(subject.scopeId));
    return subject && scope && { subject, standing: await this.policy.standingOf(scope) };
  }

  /** What an accept of this request would let in. */
  async judgedFor(request: RequestFacts): Promise<Case> {
    const scope = await this.scope(request.subjectId);
    const subject = scope && (await this.subject(judgedKey(request, scope)));
    if (!scope || !subject) throw new Error(`The request ${request.id} has nothing to judge.`);
    return { subject, standing: await this.policy.standingOf(scope) };
  }

  /** All that is still to be judged in a scope: a record's latest version and its drafts, or the community. */
  async *liveIn(scopeId: string): AsyncGenerator<Case> {
    const scope = await this.scope(scopeId);
    if (!scope) return;
    const standing = await this.policy.standingOf(scope);
    const keys: SubjectKey[] = [
      isUuid(scopeId) ? { kind: 'community', id: scopeId } : { kind: 'record', id: scope.latestId ?? '' },
      ...(await this.records.draftIdsOf(scopeId)).map((id) => ({ kind: 'draft' as const, id })),
    ];
    // One at a time, as each version may have a large draft.
    for (const key of keys) {
      const subject = await this.subject(key);
      if (subject) yield { subject, standing };
    }
  }
}
