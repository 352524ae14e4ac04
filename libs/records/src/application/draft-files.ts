import { Injectable } from '@nestjs/common';
import { DraftSaved } from '#contracts';
import { type Caller, ClientError, Conflict, Database, Events } from '#kernel';
import type { Draft, Upload } from '../domain/draft.js';
import { FileStore } from '../infrastructure/file-store.js';
import { bytesOf, Drafts, type OpenDraft } from './drafts.js';
import { RecordLookup } from './record-lookup.js';

@Injectable()
export class DraftFiles {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly drafts: Drafts,
    private readonly store: FileStore,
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
  async upload(caller: Caller, id: string, key: string, chunks: AsyncIterable<Buffer>): Promise<Draft> {
    await this.db.transaction(async () =>
      (await this.drafts.openForEditing(caller, id)).draft.pendingUpload(key),
    );
    const bytes = await this.store.write(chunks);
    try {
      return await this.change(caller, id, ({ draft }) => {
        draft.receive(key, bytes);
      });
    } catch (error) {
      // After any other failure the commit may have gone through, and the draft may need the bytes.
      if (error instanceof ClientError) await this.store.remove([bytes.id]);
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
    const { draft, unused } = await this.db.transaction(async () => {
      const open = await this.drafts.openForEditing(caller, id);
      const { draft, parent } = open;
      const before = bytesOf(draft);
      await apply(open);
      await this.db.update(draft, 'files', 'revision', 'contentRevision', 'updated');
      await this.events.publish(new DraftSaved(draft, parent, false));
      const kept = new Set(bytesOf(draft));
      return {
        draft,
        unused: await this.drafts.unusedBytes(
          parent,
          before.filter((bytes) => !kept.has(bytes)),
        ),
      };
    });
    await this.store.remove(unused);
    return draft;
  }
}
