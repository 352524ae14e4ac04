import { isByPeople, type TargetType } from '#catalogue';
import { andParents, type CommunityFacts, type Entry, type RequestFacts } from '#contracts';
import { isUuid } from '#kernel';
import { type ActiveConfig, belongsTo } from '../configs/active-config.js';
import { judgedKey, sameSubject, type Scope, type SubjectKey } from './subject.js';

/** Which communities have a say in a record or an applicant. It follows from present facts, never from leftover runs. */
export class Standing {
  /** The communities that it is in, and their parents. */
  readonly holding: string[];
  /** Those, and the ones that it has asked to enter. */
  readonly all: string[];
  private readonly target: TargetType;

  constructor(
    private readonly scope: Scope,
    /** Its created and submitted requests to enter a community. */
    readonly entries: readonly Entry[],
    readonly communities: ReadonlyMap<string, CommunityFacts>,
  ) {
    this.target = isUuid(scope.id) ? 'community' : 'record';
    this.holding = andParents(scope.communityIds, communities);
    this.all = [...new Set([...this.holding, ...entries.flatMap((entry) => this.judging(entry))])];
  }

  /** The receiver and its parent. */
  judging(request: RequestFacts): string[] {
    return andParents(request.receiverId === null ? [] : [request.receiverId], this.communities);
  }

  /** How it stands for someone who sees only these requests. */
  seenThrough(requests: readonly RequestFacts[]): Standing {
    const entries = this.entries.filter((entry) => requests.includes(entry));
    return new Standing(this.scope, entries, this.communities);
  }

  /** The instance, given as null, judges them all. */
  entriesJudgedBy(communityId: string | null): Entry[] {
    return this.entries.filter((entry) => belongsTo({ communityId }, this.judging(entry)));
  }

  /** The requests whose accept would let this subject in. */
  entriesOf(subject: SubjectKey): Entry[] {
    return this.entries.filter((entry) => sameSubject(subject, judgedKey(entry, this.scope)));
  }

  /** Whether the config applies to this subject or, with none given, to any in the scope. */
  isBoundBy(config: ActiveConfig, subject?: SubjectKey): boolean {
    if (config.settings.target_type !== this.target || !belongsTo(config, this.all)) return false;
    if (!isByPeople(config.check)) return true;
    // It holds the entry only, and so concerns only what an accept would let in.
    return this.entriesJudgedBy(config.communityId).some(
      (entry) => !subject || sameSubject(subject, judgedKey(entry, this.scope)),
    );
  }
}
