import { Injectable } from '@nestjs/common';
import { DraftSaved } from '#contracts';
import { type Caller, Conflict, Database, Events } from '#kernel';
import type { Draft, Upload } from '../domain/draft.js';
import { Reserve } from '../infrastructure/reserve.js';
import { bytesOf, Drafts, type OpenDraft } from './drafts.js';
import { Quotas } from './quotas.js';
import { RecordLookup } from './record-lookup.js';
import { StoredFiles } from './stored-files.js';

interface Content {
  /** 0 if the client does not say. */
  size: number;
  chunks: AsyncIterable<Buffer>;
}

@Injectable()
export class DraftFiles {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly drafts: Drafts,
    private readonly stored: StoredFiles,
    private readonly reserve: Reserve,
    private readonly quotas: Quotas,
    private readonly lookup: RecordLookup,
  ) {}

  start(caller: Caller, id: string, uploads: Upload[]): Promise<Draft> {
    return this.change(caller, id, ({ draft }) => {
      draft.startUploads(uploads);
    });
  }

  importPrevious(caller: Caller, id: string): Promise<Draft> {
    return this.change(caller, id, async ({ draft, parent }) => {
      if (parent.latestId === null)
        throw new Conflict('The record has no previous version to take files from.');
      draft.importFiles(await this.lookup.existingRecord(parent.latestId));
    });
  }

  /** No transaction is open while the bytes arrive, so the draft is looked at both before and after. */
  async upload(caller: Caller, id: string, key: string, { size, chunks }: Content): Promise<Draft> {
    const announced = await this.db.transaction(async () => {
      const { draft, parent } = await this.drafts.openForEditing(caller, id);
      return { ownerId: parent.ownerId, size, replaced: draft.pendingUpload(key).bytes?.size ?? 0 };
    });
    await this.reserve.requireRoomFor(size);
    const bytes = await this.stored.write(announced.ownerId, this.quotas.metered(announced, chunks));
    try {
      return await this.change(caller, id, async ({ draft }) => {
        draft.receive(key, bytes);
        await this.stored.keep(bytes.id);
      });
    } catch (error) {
      await this.stored.giveUp(bytes.id);
      throw error;
    }
  }

  commit(caller: Caller, id: string, key: string): Promise<Draft> {
    return this.change(caller, id, ({ draft }) => {
      draft.commit(key);
    });
  }

  delete(caller: Caller, id: string, key: string): Promise<Draft> {
    return this.change(caller, id, ({ draft }) => {
      draft.deleteFile(key);
    });
  }

  private async change(
    caller: Caller,
    id: string,
    apply: (open: OpenDraft) => void | Promise<void>,
  ): Promise<Draft> {
    const { draft, parent, unused } = await this.db.transaction(async () => {
      const open = await this.drafts.openForEditing(caller, id);
      const { draft, parent } = open;
      const [before, pendingBefore, countBefore] = [
        bytesOf(draft),
        draft.uncommittedSize,
        draft.committedCount,
      ];
      await apply(open);
      await this.db.update(draft, 'files', 'revision', 'contentRevision', 'updated');
      const growth = draft.committedCount - countBefore;
      const edit = {
        caller,
        fields: (): string[] => [],
        filesAdded: Math.max(growth, 0),
        filesRemoved: Math.max(-growth, 0),
      };
      await this.events.publish(new DraftSaved(draft, parent, false, growth === 0 ? undefined : edit));
      const kept = new Set(bytesOf(draft));
      const unused = await this.stored.dropUnused(
        parent,
        before.filter((bytes) => !kept.has(bytes)),
      );
      if (draft.uncommittedSize > pendingBefore) await this.quotas.requireKept(parent.ownerId);
      return { draft, parent, unused };
    });
    await this.stored.remove(unused);
    await this.quotas.refresh(parent.ownerId);
    return draft;
  }
}
