import { type ParentFacts, type RecordRevision, type RequestFacts } from '#contracts';
import { sha256 } from '#kernel';
import { type JsonObject, spend, valueAt } from '#rules';
import { ValueTexts } from './value-texts.js';

export type SubjectKind = 'draft' | 'record' | 'community';

export interface SubjectKey {
  kind: SubjectKind;
  id: string;
}

export function sameSubject(a: SubjectKey, b: SubjectKey): boolean {
  return a.kind === b.kind && a.id === b.id;
}

/** What shares one lock, and one set of communities with a say: a record's parent, or an applicant community. */
export type Scope = Pick<ParentFacts, 'id' | 'communityIds' | 'latestId'>;

/** What an accept would let in. An inclusion is judged on the latest published version, never on a draft. */
export function judgedKey({ type, topicId, details }: RequestFacts, scope: Scope): SubjectKey {
  if (details.subject) return { kind: details.subject, id: topicId };
  if (type === 'community-inclusion') return { kind: 'record', id: scope.latestId ?? topicId };
  return { kind: type === 'subcommunity' ? 'community' : 'draft', id: topicId };
}

/** What a run judges: one revision of a draft, a record or a community. */
export class Subject implements SubjectKey {
  readonly id: string;
  readonly scopeId: string;
  readonly title: string;
  readonly revision: number;
  /** With the id, it names one state of the content for good. */
  readonly contentRevision: number;
  readonly texts = new ValueTexts();
  private built: JsonObject | undefined;
  private listed: ReadonlyMap<string, string> | undefined;
  private readonly fingerprints = new Map<string, string>();

  constructor(
    readonly kind: SubjectKind,
    private readonly source: Omit<RecordRevision, 'isDraft' | 'withholdsFiles'>,
  ) {
    ({
      id: this.id,
      parentId: this.scopeId,
      title: this.title,
      revision: this.revision,
      contentRevision: this.contentRevision,
    } = source);
  }

  static of(record: RecordRevision): Subject {
    return new Subject(record.isDraft ? 'draft' : 'record', record);
  }

  get document(): JsonObject {
    return (this.built ??= this.source.document());
  }

  /** Whatever the checks say, such a draft cannot be accepted. */
  get isIncompleteDraft(): boolean {
    return this.kind === 'draft' && !this.source.isComplete();
  }

  /** What tells each file's bytes from any others, by its key. */
  get digests(): ReadonlyMap<string, string> {
    return (this.listed ??= this.source.fileDigests());
  }

  /** Changes when any value at these paths does. Communities mostly read the same paths, so it is remembered. */
  fingerprintOf(paths: readonly string[]): string {
    const key = JSON.stringify(paths);
    let known = this.fingerprints.get(key);
    if (known === undefined) {
      spend(key.length * 4);
      // Each in a list, so that a missing value differs from null.
      const parts = paths.map((path) => {
        const value = valueAt(this.document, path);
        return value === undefined ? '[]' : `[${this.texts.of(value)}]`;
      });
      known = sha256(`[${parts.join()}]`);
      this.fingerprints.set(key, known);
    }
    return known;
  }
}
