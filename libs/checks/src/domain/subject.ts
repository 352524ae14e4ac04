import { type ParentFacts, type RecordRevision, type RequestFacts } from '#contracts';
import { fingerprint } from '#kernel';
import { type JsonObject, valueAt } from '#rules';

export type SubjectKind = 'draft' | 'record' | 'community';

export interface SubjectKey {
  kind: SubjectKind;
  id: string;
}

/** What shares one lock, and one set of communities with a say: a record's parent, or an applicant community. */
export type Scope = Pick<ParentFacts, 'id' | 'communityIds' | 'latestId'>;

/** What an accept would let in. An inclusion is judged on the latest published version, never on a draft. */
export function judgedKey({ type, topicId }: RequestFacts, scope: Scope): SubjectKey {
  if (type === 'community-inclusion') return { kind: 'record', id: scope.latestId ?? topicId };
  return { kind: type === 'subcommunity' ? 'community' : 'draft', id: topicId };
}

/** What a run judges: one revision of a draft, a record or a community. */
export class Subject implements SubjectKey {
  private built: JsonObject | undefined;
  private readonly fingerprints = new Map<string, string>();

  constructor(
    readonly kind: SubjectKind,
    readonly id: string,
    readonly scopeId: string,
    readonly revision: number,
    private readonly build: () => JsonObject,
  ) {}

  static of(record: RecordRevision): Subject {
    return new Subject(record.isDraft ? 'draft' : 'record', record.id, record.parentId, record.revision, () =>
      record.document(),
    );
  }

  get document(): JsonObject {
    return (this.built ??= this.build());
  }

  /** Changes when any value at these paths does. Communities mostly read the same paths, so it is remembered. */
  fingerprintOf(paths: readonly string[]): string {
    const key = paths.join('\n');
    let known = this.fingerprints.get(key);
    if (known === undefined) {
      // In a list, so that a missing value differs from null.
      known = fingerprint(
        paths.map((path) => [valueAt(this.document, path)].filter((value) => value !== undefined)),
      );
      this.fingerprints.set(key, known);
    }
    return known;
  }
}
