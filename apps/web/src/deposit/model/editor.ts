import { type Json, type JsonObject, jsonEquals } from '#rules';
import { api, ApiError, ask, type Schema } from '../../api/client';
import { blankContent, contentOf, tidied, withValue } from './content';
import { type Finding, findingsOf } from './findings';
import { type Clash, memberAt, merge } from './merge';
import type { Place } from './places';

export interface Deposit {
  /** Absent until the first save. */
  draft?: Schema<'Record'>;
  checks?: Schema<'Checks'>;
  files: Schema<'File'>[];
  findings: Finding[];
  /** The content of `draft`, and the same with what has been typed since. */
  saved: JsonObject;
  content: JsonObject;
  clashes: Clash[];
  /** Whether the user is being asked about the clashes. */
  choosing: boolean;
  /** Why the text in the JSON editor is not part of `content`. */
  jsonFault?: string;
  uploading: boolean;
  /** It was stored only to pick a community or to upload, with nothing filled in. What it lacks is no news yet. */
  untouched?: boolean;
  /** A community to ask for a review with the next save. */
  wanted?: Schema<'Community'>;
  refusal?: { title: string; objections: Schema<'Finding'>[] };
  /** Where the focus is to go. */
  sought?: Pick<Place, 'input' | 'row'>;
}

const SAVE_ATTEMPTS = 3;

/** One draft as it is being edited. What the server sends is merged with what was typed, never put in its place. */
export class DraftEditor {
  state: Deposit;
  /** Published, submitted or deleted from here: there is nothing more to load or to lose. */
  finished = false;
  private readonly blank = blankContent();
  private readonly isNew: boolean;
  private readonly listeners = new Set<() => void>();
  private lastCall: Promise<unknown> = Promise.resolve();

  constructor(public id?: string) {
    this.isNew = id === undefined;
    const content = this.blank;
    this.state = {
      files: [],
      findings: [],
      saved: content,
      content,
      clashes: [],
      choosing: false,
      uploading: false,
    };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  update(changes: Partial<Deposit>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener();
  }

  set(path: string | string[], value: Json | undefined): void {
    this.update({ content: withValue(this.state.content, path, value) });
  }

  /** The parameters that address the draft in a call. */
  get address(): { params: { path: { id: string } } } {
    if (this.id === undefined) throw new Error('Save the draft first.');
    return { params: { path: { id: this.id } } };
  }

  get wouldLoseWork(): boolean {
    return !this.finished && (hasChanges(this.state) || this.state.uploading);
  }

  refresh(): Promise<void> {
    return this.inTurn(() => this.load());
  }

  /** `inPassing` is a save that the user has not asked for. */
  save({ inPassing = false } = {}): Promise<void> {
    return this.inTurn(async () => {
      if (this.state.jsonFault) {
        this.update({ sought: { input: 'other' } });
        throw new Error(`Correct the JSON under “Other fields” first. ${this.state.jsonFault}`);
      }
      this.update({ content: tidied(this.state.content), refusal: undefined });
      const mayBeUntouched = inPassing && (this.id === undefined || this.state.untouched === true);
      this.update({ untouched: mayBeUntouched && jsonEquals(this.state.content, tidied(this.blank)) });
      await (this.id === undefined ? this.create() : this.replace());
      const { wanted } = this.state;
      if (wanted) {
        const body = { type: 'community-submission', receiver: { community: wanted.id } } as const;
        await ask(api.PUT('/api/records/{id}/draft/review', { ...this.address, body }));
      }
      await this.load();
      if (this.state.wanted === wanted) this.update({ wanted: undefined });
    });
  }

  /** Makes the call that publishes, submits or deletes the draft, with no refresh running beside it. */
  finishWith<Result>(call: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      const result = await call();
      this.finished = true;
      return result;
    });
  }

  /** Shows why a gate said no. */
  refuse(title: string, objections: Schema<'Finding'>[]): void {
    const { draft, checks } = this.state;
    this.update({
      refusal: { title, objections },
      findings: draft ? findingsOf(draft, checks?.hits ?? [], objections) : [],
      sought: { input: 'summary' },
    });
  }

  /** Deletes a draft that was made only to show a community's checks. */
  discardIfBlank(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.isNew || this.finished) return;
      if (!this.state.draft || !jsonEquals(this.state.saved, this.blank)) return;
      await this.load();
      const { draft, saved, files, uploading } = this.state;
      if (uploading || files.length > 0 || !jsonEquals(saved, this.blank)) return;
      this.finished = true;
      await ask(api.DELETE('/api/records/{id}/draft', { ...this.address, headers: ifMatch(draft) }));
    });
  }

  private inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.lastCall.then(call, call);
    this.lastCall = result;
    return result;
  }

  private async create(): Promise<void> {
    const body = this.state.content;
    const draft = await ask(api.POST('/api/records', { body }));
    this.id = draft.id;
    this.update(this.merged(draft, body));
  }

  private async replace(attempt = 1): Promise<void> {
    await this.load();
    const { draft, saved, content: body, clashes } = this.state;
    if (clashes.length > 0) {
      this.update({ choosing: true });
      throw new Undecided();
    }
    if (jsonEquals(body, saved) && !this.state.checks?.outdated) return;
    try {
      const call = api.PUT('/api/records/{id}/draft', { ...this.address, body, headers: ifMatch(draft) });
      this.update(this.merged(await ask(call), body));
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 412 || attempt === SAVE_ATTEMPTS) throw error;
      await this.replace(attempt + 1);
    }
  }

  private async load(): Promise<void> {
    if (this.id === undefined || this.finished) return;
    const draft = await ask(api.GET('/api/records/{id}/draft', this.address));
    const [checks, { entries: files }] = await Promise.all([
      ask(api.GET('/api/records/{id}/draft/checks', this.address)),
      ask(api.GET('/api/records/{id}/draft/files', this.address)),
    ]);
    const { draft: known, saved } = this.state;
    const isSame = draft.revision_id === known?.revision_id;
    const refusal =
      isSame && checks.summary.pending === this.state.checks?.summary.pending
        ? this.state.refusal
        : undefined;
    this.update({
      ...(isSame ? { draft } : this.merged(draft, saved)),
      checks,
      files,
      refusal,
      findings: findingsOf(draft, checks.hits, refusal?.objections).filter(
        ({ field }) => !this.state.untouched || field.startsWith('files.entries.'),
      ),
    });
  }

  /** `base` is the content that both the typing and this draft started from. */
  private merged(draft: Schema<'Record'>, base: JsonObject): Partial<Deposit> {
    const saved = contentOf(draft);
    const { merged: content, clashes } = merge(base, this.state.content, saved);
    const all = new Map([...this.state.clashes, ...clashes].map(({ keys }) => [JSON.stringify(keys), keys]));
    const open = [...all.values()]
      .map((keys) => ({ keys, theirs: memberAt(saved, keys) }))
      .filter(({ keys, theirs }) => !jsonEquals(theirs, memberAt(content, keys)));
    return { draft, saved, content, clashes: open };
  }
}

/** A save that waits for the user to choose between two people's changes. */
export class Undecided extends Error {
  constructor() {
    super('Someone else has changed the same fields. Choose what to keep first.');
  }
}

function ifMatch(draft: Schema<'Record'> | undefined): Record<string, string> {
  return { 'if-match': `"${String(draft?.revision_id)}"` };
}

export function hasChanges({ content, saved, jsonFault }: Deposit): boolean {
  return jsonFault !== undefined || !jsonEquals(content, saved);
}

export function isOwner({ draft }: Deposit): boolean {
  return draft?.ui.permissions.can_manage ?? true;
}

export function mayEdit({ draft }: Deposit): boolean {
  return draft?.ui.permissions.can_edit ?? true;
}

/** The review that is prepared or under way. */
export function openReview({ draft }: Deposit): Schema<'Review'> | undefined {
  const review = draft?.parent.review;
  return review?.status === 'created' || review?.status === 'submitted' ? review : undefined;
}
