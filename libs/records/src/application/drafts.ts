import { Injectable } from '@nestjs/common';
import { CommunityQueries, DraftDiscarded, DraftSaved, FixChosen, type RecordRights } from '#contracts';
import {
  assertStorable,
  type Caller,
  Database,
  Events,
  Forbidden,
  Invalid,
  On,
  type Precondition,
  type SignedIn,
  sql,
  together,
} from '#kernel';
import { ActionError, applyAction, type JsonObject } from '#rules';
import { namesOfChangedFields } from '../domain/changes.js';
import { type Content, contentFrom, grantsSameAccess } from '../domain/content.js';
import { ownDoiIn, withoutDoi } from '../domain/doi.js';
import { Draft } from '../domain/draft.js';
import { isOversize } from '../domain/oversize.js';
import { Parent } from '../domain/parent.js';
import { MintedDois } from './minted-dois.js';
import { RecordLookup } from './record-lookup.js';
import { StoredFiles } from './stored-files.js';

export interface OpenDraft {
  draft: Draft;
  parent: Parent;
  rights: RecordRights;
}

@Injectable()
export class Drafts {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly communities: CommunityQueries,
    private readonly lookup: RecordLookup,
    private readonly stored: StoredFiles,
    private readonly dois: MintedDois,
  ) {}

  create(caller: SignedIn, body: JsonObject): Promise<{ draft: Draft; parent: Parent }> {
    return this.db.transaction(async () => {
      const parent = Parent.ownedBy(caller.id);
      const draft = await this.lookup.withDueDoi(Draft.begin(parent, contentFrom(body)));
      await this.db.insert(parent);
      await this.db.insert(draft);
      await this.events.publish(new DraftSaved(draft, parent, false));
      return { draft, parent };
    });
  }

  save(caller: Caller, id: string, body: JsonObject, precondition: Precondition): Promise<OpenDraft> {
    return this.db.transaction(async () => {
      const open = await this.openForEditing(caller, id);
      const { draft, parent, rights } = open;
      precondition(draft.revision);
      const content = contentFrom(body, draft.content);
      if (!rights.own) {
        if (!grantsSameAccess(content.access, draft.content.access)) {
          throw new Forbidden('Only the owner may change who has access to the record.');
        }
        content.access = draft.content.access;
      }
      await this.settleDoi(draft, content);
      const { title: previousTitle, content: previous } = draft;
      draft.save(content);
      this.db.goAhead(
        this.db.update(draft, 'content', 'title', 'mintedDoi', 'revision', 'contentRevision', 'updated'),
      );
      const fields = (): string[] =>
        isOversize({ content: previous, files: [] }) ? [] : namesOfChangedFields(previous, content);
      const edit = draft.hasJustChanged ? { caller, fields, filesAdded: 0, filesRemoved: 0 } : undefined;
      await this.events.publish(new DraftSaved(draft, parent, draft.title !== previousTitle, edit));
      return open;
    });
  }

  @On(FixChosen)
  async applyFix({ draftId, action, value, caller }: FixChosen): Promise<void> {
    const { content } = await this.lookup.existingDraft(draftId);
    try {
      const fixed = applyAction(content, action, value);
      assertStorable(fixed, []);
      await this.save(caller, draftId, fixed, () => undefined);
    } catch (error) {
      throw error instanceof ActionError ? Invalid.field('value', error.message) : error;
    }
  }

  async discard(caller: Caller, id: string, precondition: Precondition): Promise<void> {
    const unused = await this.db.transaction(async () => {
      const { draft, parent, rights } = await this.openForEditing(caller, id);
      if (!rights.own && !draft.isEdit)
        throw new Forbidden('Only the owner may delete a draft that was never published.');
      precondition(draft.revision);
      await this.events.publish(new DraftDiscarded(draft, parent, caller));
      await this.db.delete(draft);
      if (draft.isEdit)
        await this.db.query(sql`UPDATE records SET last_revision = ${draft.revision} WHERE id = ${id}`);
      if (parent.latestId === null) await this.db.delete(parent);
      return this.stored.dropUnused(parent, bytesOf(draft));
    });
    await this.stored.remove(unused);
  }

  /** Locks the record, and refuses a caller who may not edit its draft. */
  async openForEditing(caller: Caller, id: string): Promise<OpenDraft> {
    // The rights or the response will ask for the roles, and here they cost no round trip.
    const [parent, draft] = await together(
      this.lookup.lock(id),
      this.lookup.existingDraft(id),
      this.communities.rolesOf(caller),
    );
    const rights = await this.lookup.rights(caller, parent);
    if (!rights.edit) throw new Forbidden('You may not edit this draft.');
    return { draft, parent, rights };
  }

  /** A client sends the minted DOI back, and that is no change. Another DOI takes the place of a reservation. */
  private async settleDoi(draft: Draft, content: Content): Promise<void> {
    const given = ownDoiIn(content);
    if (given === undefined || given === ownDoiIn(draft.content)) return;
    if (given === (draft.mintedDoi ?? this.dois.for(draft.id))) {
      draft.mintedDoi = given;
      content.pids = withoutDoi(content, draft.content);
    } else if (draft.mintedDoi) draft.mintedDoi = (await this.lookup.published(draft.id))?.mintedDoi ?? null;
  }
}

export function bytesOf({ files }: Draft): string[] {
  return files.flatMap(({ bytes, parts }) => bytes?.id ?? Object.values(parts?.received ?? {}));
}
