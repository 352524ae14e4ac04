import { Injectable, StreamableFile } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { create as contentDisposition } from 'content-disposition';
import { FileView } from '#contracts';
import { typesOf } from '#interchange';
import { Conflict, NotFound, Nullable, Settings } from '#kernel';
import type { FileEntry } from '../domain/file-entry.js';
import type { Revision } from '../domain/revision.js';
import { FileStore } from '../infrastructure/file-store.js';

export const FileListView = Type.Object(
  {
    enabled: Type.Boolean(),
    default_preview: Nullable(Type.Unknown()),
    order: Type.Unknown(),
    entries: Type.Array(FileView),
    links: Type.Object({ self: Type.String() }),
  },
  { title: 'FileList' },
);
export type FileListView = Static<typeof FileListView>;

@Injectable()
export class FilePresenter {
  constructor(
    private readonly settings: Settings,
    private readonly store: FileStore,
  ) {}

  list(revision: Revision, entries = revision.files): FileListView {
    const { enabled, default_preview = null, order = [] } = revision.content.files;
    return {
      enabled: enabled === true,
      default_preview,
      order,
      entries: entries.map((entry) => this.entry(revision, entry)),
      links: { self: this.filesUrl(revision) },
    };
  }

  one(revision: Revision, key: string): FileView {
    return this.entry(revision, revision.file(key));
  }

  /** Always an attachment, and never of a type that a page could load as its script or style. */
  async download(revision: Revision, key: string): Promise<StreamableFile> {
    const { committed, bytes } = revision.file(key);
    if (!committed || !bytes) throw new Conflict(`The upload of "${key}" is not committed yet.`);
    if (bytes.id === null)
      throw new NotFound(`"${key}" was imported as a listing. Its content is in the original repository.`);
    const type = typesOf(key).mimetype;
    return new StreamableFile(await this.store.read(bytes.id, bytes.size), {
      type: /html|xml|script|css|json|wasm/.test(type) ? 'application/octet-stream' : type,
      disposition: contentDisposition(key.replace(/^.*[/\\]/s, '') || 'file'),
      length: bytes.size,
    });
  }

  private entry(
    revision: Revision,
    { key, committed, bytes, metadata, created, updated }: FileEntry,
  ): FileView {
    const self = `${this.filesUrl(revision)}/${encodeURIComponent(key)}`;
    return {
      key,
      status: committed ? 'completed' : 'pending',
      ...(bytes && { file_id: bytes.id ?? undefined, size: bytes.size, checksum: bytes.checksum }),
      mimetype: typesOf(key).mimetype,
      metadata,
      created,
      updated,
      links: { self, content: `${self}/content`, ...(revision.isDraft && { commit: `${self}/commit` }) },
    };
  }

  private filesUrl({ id, isDraft }: Revision): string {
    return `${this.settings.apiUrl}/records/${id}${isDraft ? '/draft' : ''}/files`;
  }
}
