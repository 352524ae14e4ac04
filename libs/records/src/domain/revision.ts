import { Column, ForeignKey, PrimaryColumn } from 'typeorm';
import type { RecordRevision, RecordRights } from '#contracts';
import { NotFound } from '#kernel';
import { type JsonObject, withoutInternalNotes } from '#rules';
import { validationErrors } from './completeness.js';
import { type Content, underEmbargo } from './content.js';
import { ownDoiIn, pidsOf } from './doi.js';
import { describeFile, type FileEntry } from './file-entry.js';
import { refuseOversize } from './oversize.js';
import { Parent } from './parent.js';
import { Searched } from './searched.js';

type Document = Content & {
  files: { enabled: boolean; count: number; total_bytes: number; entries?: Record<string, JsonObject> };
};

/** What a draft and a published record have in common. */
export abstract class Revision extends Searched implements RecordRevision {
  abstract readonly isDraft: boolean;

  @PrimaryColumn('text') id!: string;
  @ForeignKey(() => Parent) @Column('text') parentId!: string;
  @Column('integer') versionIndex!: number;
  @Column('integer') revision!: number;
  @Column('integer') contentRevision!: number;
  @Column('text') title!: string;
  // json, not jsonb: it keeps the order of keys, and is never searched.
  @Column('json') content!: Content;
  @Column('json') files!: FileEntry[];
  /** Reserved for a draft; a published version has it for good. */
  @Column('text', { nullable: true }) mintedDoi: string | null = null;
  @Column('timestamptz') created!: Date;
  @Column('timestamptz') updated!: Date;

  /** What a draft would be given if it were published with no DOI. Checks see it, so that they judge what goes in. */
  dueDoi?: string;

  get pids(): JsonObject {
    return this.pidsWith(this.mintedDoi);
  }

  get openToPublic(): boolean {
    return this.content.access.record === 'public';
  }

  get filesOpenToPublic(): boolean {
    return this.openToPublic && this.content.access.files === 'public';
  }

  file(key: string): FileEntry {
    const entry = this.files.find((file) => file.key === key);
    if (!entry) throw new NotFound(`There is no file "${key}".`);
    return entry;
  }

  document(): JsonObject {
    refuseOversize(this);
    return this.forChecks(withoutInternalNotes(this.wholeDocument()));
  }

  /** For a preview, which may show someone only what they may read. */
  documentToTryFor(rights: RecordRights): JsonObject {
    refuseOversize(this);
    return this.forChecks(this.documentFor(rights));
  }

  get withholdsFiles(): boolean {
    return this.content.access.files !== 'public' && this.content.files.enabled === true;
  }

  isComplete(): boolean {
    return validationErrors(this).length === 0;
  }

  fileDigests(): Map<string, string> {
    return new Map(
      this.files.flatMap(({ key, committed, bytes }) =>
        committed && bytes ? [[key, bytes.sha256 ?? bytes.id ?? bytes.checksum]] : [],
      ),
    );
  }

  /** The document without what these rights do not reach: restricted files and, as in InvenioRDM, internal notes. */
  documentFor(rights: RecordRights): Document {
    const document = this.wholeDocument();
    if (!rights.readsDraft(this.id)) delete document.internal_notes;
    if (this.isDraft || this.filesOpenToPublic || rights.readRestricted) return document;
    const { enabled, count, total_bytes } = document.files;
    return { ...document, files: { enabled, count, total_bytes } };
  }

  wholeDocument(): Document {
    const committed = this.files.filter((file) => file.committed);
    const entries = Object.fromEntries(committed.map((file) => [file.key, describeFile(file)]));
    return {
      ...this.content,
      pids: this.pids,
      access: { ...this.content.access, status: this.accessStatus() },
      files: {
        ...this.content.files,
        enabled: this.content.files.enabled === true,
        count: this.lacksListing ? Number(this.content.files.count ?? committed.length) : committed.length,
        total_bytes: committed.reduce((sum, file) => sum + (file.bytes?.size ?? 0), 0),
        ...((!this.lacksListing || committed.length > 0) && { entries }),
      },
    };
  }

  /** Whether its files are those of a published record, and not still to be uploaded. */
  protected get hasPublishedFiles(): boolean {
    return true;
  }

  /**
   * Only an import has files that it does not list. It keeps their `count`, or null if that was not told. Format 1 kept
   * neither, and there restricted access is the sign.
   */
  private get lacksListing(): boolean {
    const { enabled, count = Number(this.content.access.files === 'restricted') } = this.content.files;
    return this.hasPublishedFiles && enabled === true && Number(count ?? Infinity) > this.files.length;
  }

  private pidsWith(minted: string | null): JsonObject {
    const { content } = this;
    return minted && !ownDoiIn(content) ? { ...content.pids, ...pidsOf(minted) } : content.pids;
  }

  private forChecks(document: Document): JsonObject {
    return this.withoutUnknownTotals({
      ...document,
      pids: this.pidsWith(this.mintedDoi ?? this.dueDoi ?? null),
    });
  }

  private withoutUnknownTotals(document: Document): JsonObject {
    if (!this.lacksListing) return document;
    const { count, total_bytes, ...files } = document.files;
    return { ...document, files: typeof this.content.files.count === 'number' ? { ...files, count } : files };
  }

  private accessStatus(): string {
    if (underEmbargo(this.content.access)) return 'embargoed';
    if (this.openToPublic && this.content.files.enabled !== true) return 'metadata-only';
    return this.filesOpenToPublic ? 'open' : 'restricted';
  }
}
