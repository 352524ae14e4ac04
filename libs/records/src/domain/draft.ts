import { isDeepStrictEqual } from 'node:util';
import { Column, Entity, Index } from 'typeorm';
import { Conflict, Invalid } from '#kernel';
import type { Content } from './content.js';
import { ownDoiIn } from './doi.js';
import type { FileEntry, StoredBytes } from './file-entry.js';
import type { Parent } from './parent.js';
import { MAX_PARTS, receivedParts, sizeOfPart, type StoredPart, wrongPartSize } from './parts.js';
import { type PublishedRecord } from './published-record.js';
import { newRecordId } from './record-id.js';
import { Revision } from './revision.js';

export const MAX_FILES = 1000;
const MAX_TITLE_LENGTH = 1000;

export type Upload = Pick<FileEntry, 'key' | 'expected' | 'metadata' | 'parts'>;

@Entity('drafts')
@Index('drafts_parent', ['parentId'])
@Index('drafts_one_new_version', ['parentId'], { unique: true, where: 'NOT is_edit' })
export class Draft extends Revision {
  readonly isDraft = true;

  /** It changes a published record, whose id it shares, rather than being a version of its own. */
  @Column('boolean') isEdit = false;

  static begin(parent: Parent, content: Content, versionIndex = 1): Draft {
    const draft = Object.assign(new Draft(), { id: newRecordId(), parentId: parent.id, versionIndex });
    Object.assign(draft, { files: [], revision: 0, created: new Date() });
    draft.save(content);
    return draft;
  }

  static editing(record: PublishedRecord): Draft {
    const { id, parentId, versionIndex, contentRevision, title, content, files, mintedDoi, created } = record;
    return Object.assign(
      new Draft(),
      { id, parentId, versionIndex, contentRevision, title, content, files, mintedDoi, created },
      {
        isEdit: true,
        revision: record.lastRevision + 1,
        updated: new Date(),
      },
    );
  }

  /** As in InvenioRDM, a new version starts without what belongs to one version alone. */
  static following(latest: PublishedRecord, parent: Parent, versionIndex: number): Draft {
    const { publication_date, version, ...metadata } = latest.content.metadata;
    const { count, ...files } = latest.content.files;
    return Draft.begin(parent, { ...latest.content, metadata, pids: {}, files }, versionIndex);
  }

  /** Whether its last save changed the content. */
  get hasJustChanged(): boolean {
    return this.contentRevision === this.revision;
  }

  get committedCount(): number {
    return this.files.filter(({ committed }) => committed).length;
  }

  /** It grows only when an upload brings more bytes than it replaces. */
  get uncommittedSize(): number {
    return this.files
      .flatMap<{ size: number }>((file) => (file.committed ? [] : (file.bytes ?? receivedParts(file))))
      .reduce((sum, { size }) => sum + size, 0);
  }

  /** Revisions count on across versions, so that a curator who names one cannot mean another version's. */
  succeed(latest: PublishedRecord): void {
    if (this.contentRevision > latest.revision) return;
    this.revision = Math.max(this.revision, latest.revision + 1);
    this.contentRevision = latest.revision + 1;
  }

  save(content: Content): void {
    this.advance(!isDeepStrictEqual(content, this.content));
    this.content = content;
    const { title } = content.metadata;
    this.title = typeof title === 'string' ? title.slice(0, MAX_TITLE_LENGTH).toWellFormed() : '';
  }

  /** Null drops it. */
  reserveDoi(doi: string | null): void {
    this.mintedDoi = doi;
    this.advance(false);
  }

  takeDueDoi(): void {
    if (!ownDoiIn(this.content)) this.mintedDoi ??= this.dueDoi ?? null;
  }

  /** Returns how many had those bytes. */
  dropFilesWith(byteIds: ReadonlySet<string>): number {
    const kept = this.files.filter(({ bytes }) => !byteIds.has(bytes?.id ?? ''));
    const dropped = this.files.length - kept.length;
    this.files = kept;
    if (dropped > 0) this.advance(true);
    return dropped;
  }

  /** Takes over those of its files whose keys are free. */
  importFiles(previous: PublishedRecord): void {
    const imported = previous.files.filter(({ key }) => !this.files.some((file) => file.key === key));
    this.requireRoomFor(imported.length);
    this.files.push(...imported);
    this.advance(imported.length > 0);
  }

  startUploads(uploads: Upload[]): void {
    this.requireRoomFor(uploads.length);
    const now = new Date().toISOString();
    for (const upload of uploads) {
      if (this.files.some(({ key }) => key === upload.key)) {
        throw Invalid.field('key', `There is a file "${upload.key}" already. Delete it first to replace it.`);
      }
      this.files.push({ ...upload, committed: false, bytes: null, created: now, updated: now });
    }
    if (this.files.reduce((sum, { parts }) => sum + (parts?.count ?? 0), 0) > MAX_PARTS) {
      throw Invalid.field(
        'transfer.parts',
        `A draft's unfinished uploads may have at most ${String(MAX_PARTS)} parts in all. Use larger parts, or commit some first.`,
      );
    }
    this.advance(false);
  }

  pendingUpload(key: string): FileEntry {
    this.requireFilesMayChange();
    const entry = this.file(key);
    if (entry.committed) throw new Conflict(`The file "${key}" is committed. Delete it first to replace it.`);
    return entry;
  }

  /** One that is sent in one piece. */
  wholeUpload(key: string): FileEntry {
    const entry = this.pendingUpload(key);
    if (entry.parts)
      throw new Invalid(
        `"${key}" was started as a multipart transfer. Send each part to its address in links.parts.`,
      );
    return entry;
  }

  receive(key: string, bytes: StoredBytes): void {
    Object.assign(this.wholeUpload(key), { bytes, updated: new Date().toISOString() });
    this.advance(false);
  }

  receivePart(key: string, number: number, { id, size }: StoredPart): void {
    const entry = this.pendingUpload(key);
    const expected = sizeOfPart(entry, number);
    if (!entry.parts || size !== expected) throw wrongPartSize(key, number, expected);
    entry.parts.received[number] = id;
    entry.updated = new Date().toISOString();
    this.advance(false);
  }

  /** `bytes` are those of `parts`, joined. */
  commitJoined(key: string, parts: StoredPart[], bytes: StoredBytes): void {
    const entry = this.pendingUpload(key);
    if (!isDeepStrictEqual(receivedParts(entry), parts))
      throw new Conflict(`A part of "${key}" changed during the commit. Commit it again.`);
    delete entry.parts;
    entry.bytes = bytes;
    this.commit(key);
  }

  commit(key: string): void {
    // A client that lost our answer may ask again.
    if (this.file(key).committed) return;
    const entry = this.pendingUpload(key);
    if (!entry.bytes) throw new Conflict(`Upload the content of "${key}" before you commit it.`);
    for (const property of ['size', 'checksum'] as const) {
      const [expected, actual] = [entry.expected[property], entry.bytes[property]];
      if (expected === undefined || expected === actual) continue;
      throw Invalid.field(
        property,
        `The ${property} of "${key}" is ${String(actual)}, not ${String(expected)} as announced.`,
      );
    }
    Object.assign(entry, { committed: true, updated: new Date().toISOString() });
    this.advance(true);
  }

  deleteFile(key: string): void {
    this.requireFilesMayChange();
    const entry = this.file(key);
    this.files = this.files.filter((file) => file !== entry);
    this.advance(entry.committed);
  }

  protected override get hasPublishedFiles(): boolean {
    return this.isEdit;
  }

  private requireRoomFor(count: number): void {
    this.requireFilesMayChange();
    if (this.content.files.enabled !== true) {
      throw Invalid.field(
        'files.enabled',
        'Files are switched off for this draft. Set files.enabled to true first.',
      );
    }
    if (this.files.length + count > MAX_FILES) {
      throw Invalid.field('files', `A record may have at most ${String(MAX_FILES)} files.`);
    }
  }

  private requireFilesMayChange(): void {
    if (this.isEdit) throw new Conflict('Published files do not change. Make a new version for other files.');
  }

  private advance(contentChanged: boolean): void {
    this.revision += 1;
    if (contentChanged) this.contentRevision = this.revision;
    this.updated = new Date();
  }
}
