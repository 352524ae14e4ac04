import { andParents, type CommunityFacts, type RequestFacts } from '#contracts';

/** Which communities have a say in a record. It follows from present facts, never from leftover runs. */
export class Standing {
  /** The communities that it is in, and their parents. */
  readonly holding: string[];
  /** Those, and the ones that it has asked to enter. */
  readonly all: string[];

  constructor(
    communityIds: readonly string[],
    /** Its created and submitted requests to enter a community. */
    readonly entries: readonly RequestFacts[],
    readonly communities: ReadonlyMap<string, CommunityFacts>,
  ) {
    this.holding = andParents(communityIds, communities);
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
}
