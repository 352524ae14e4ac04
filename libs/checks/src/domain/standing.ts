import type { TargetType } from '#catalogue';
import { andParents, type CommunityFacts, type RequestFacts } from '#contracts';
import { isUuid } from '#kernel';
import { type ActiveConfig, belongsTo } from './active-config.js';
import type { Scope } from './subject.js';

/** Which communities have a say in a record or an applicant. It follows from present facts, never from leftover runs. */
export class Standing {
  /** The communities that it is in, and their parents. */
  readonly holding: string[];
  /** Those, and the ones that it has asked to enter. */
  readonly all: string[];
  private readonly target: TargetType;

  constructor(
    scope: Scope,
    /** Its created and submitted requests to enter a community. */
    readonly entries: readonly RequestFacts[],
    readonly communities: ReadonlyMap<string, CommunityFacts>,
  ) {
    this.target = isUuid(scope.id) ? 'community' : 'record';
    this.holding = andParents(scope.communityIds, communities);
    this.all = this.seenThrough(entries);
  }

  /** The receiver and its parent. */
  judging(request: RequestFacts): string[] {
    return andParents([request.receiverId], this.communities);
  }

  /** The communities whose say someone knows of who sees only these requests. */
  seenThrough(requests: readonly RequestFacts[]): string[] {
    return [...new Set([...this.holding, ...requests.flatMap((request) => this.judging(request))])];
  }

  isBoundBy(config: ActiveConfig): boolean {
    return config.settings.target_type === this.target && belongsTo(config, this.all);
  }
}
