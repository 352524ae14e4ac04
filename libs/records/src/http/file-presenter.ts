import { Injectable, StreamableFile } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { create as contentDisposition } from 'content-disposition';
import type { FastifyReply } from 'fastify';
import { FileView } from '#contracts';
import { typesOf } from '#interchange';
import { Conflict, NotFound, Nullable, Settings } from '#kernel';
import { Glances, hasPreview } from '../application/glances.js';
import { RecordLookup } from '../application/record-lookup.js';
import type { FileEntry } from '../domain/file-entry.js';
import { originalOf } from '../domain/foreign-record.js';
import type { Origin } from '../domain/parent.js';
import type { Revision } from '../domain/revision.js';
import { FileStore } from '../infrastructure/file-store.js';
import { type Member, zipOf } from '../infrastructure/zip-of.js';
import { isUnchanged, wantedRange } from './wanted-bytes.js';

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

const text = Type.String();
export const FilePreviewView = Type.Partial(
  Type.Object({
    readme: Type.Object({
      name: text,
      text,
      html: Type.Optional(Type.String({ description: 'Of Markdown, sanitised.' })),
    }),
    sheets: Type.Array(
      Type.Object({ name: Type.Optional(text), rows: Type.Array(Type.Array(text)), is_cut: Type.Boolean() }),
    ),
    members: Type.Array(Type.Object({ name: text, size: Type.Optional(Type.Integer()) })),
    members_total: Type.Integer({ description: 'The true count; at most 500 are listed.' }),
    unread: Type.String({ description: 'Why not all of it was read.' }),
  }),
  { title: 'FilePreview' },
);
export type FilePreviewView = Static<typeof FilePreviewView>;

@Injectable()
export class FilePresenter {
  constructor(
    private readonly settings: Settings,
    private readonly store: FileStore,
    private readonly glances: Glances,
    private readonly lookup: RecordLookup,
  ) {}

  async list(revision: Revision, entries = revision.files): Promise<FileListView> {
    const origin = await this.originOf(revision);
    const { enabled, default_preview = null, order = [] } = revision.content.files;
    return {
      enabled: enabled === true,
      default_preview,
      order,
      entries: entries.map((entry) => this.entry(revision, entry, origin)),
      links: { self: this.filesUrl(revision) },
    };
  }

  async one(revision: Revision, key: string): Promise<FileView> {
    return this.entry(revision, revision.file(key), await this.originOf(revision));
  }

  async preview(revision: Revision, key: string): Promise<FilePreviewView> {
    const { id, size } = await this.bytesOf(revision, key);
    if (!hasPreview(key)) return { unread: 'only READMEs, tables and archives are shown' };
    return this.glances.at(key, id, size);
  }

  /** Always an attachment, and never of a type that a page could load as its script or style. */
  async download(revision: Revision, key: string, reply: FastifyReply): Promise<StreamableFile | undefined> {
    const { id, size } = await this.bytesOf(revision, key);
    const { bytes, updated } = revision.file(key);
    const validators = { etag: `"${bytes?.checksum ?? id}"`, lastModified: new Date(updated).toUTCString() };
    // Whoever keeps a copy asks again each time, since the file may have been restricted.
    const headers = {
      etag: validators.etag,
      'last-modified': validators.lastModified,
      'accept-ranges': 'bytes',
      'cache-control': 'private, no-cache',
    };
    if (isUnchanged(reply.request.headers, validators)) {
      void reply.status(304).headers(headers);
      return undefined;
    }
    const range = wantedRange(reply.request.headers, size, validators);
    const content = await this.store.read(id, size, range);
    void reply.headers(headers);
    if (range)
      void reply
        .status(206)
        .header('content-range', `bytes ${String(range.start)}-${String(range.end)}/${String(size)}`);
    const type = typesOf(key).mimetype;
    return new StreamableFile(content, {
      type: /html|xml|script|css|json|wasm/.test(type) ? 'application/octet-stream' : type,
      disposition: contentDisposition(key.replace(/^.*[/\\]/s, '') || 'file'),
      length: range ? range.end - range.start + 1 : size,
    });
  }

  /** Refused before its first byte unless every file is there. */
  async archive(revision: Revision): Promise<StreamableFile> {
    if (revision.files.length === 0) throw new NotFound('The record has no files.');
    const members: Member[] = [];
    for (const { key, updated } of revision.files) {
      const { id, size } = await this.bytesOf(revision, key);
      await this.store.locate(id, size);
      members.push({ key, size, modified: new Date(updated), open: () => this.store.read(id, size) });
    }
    const { content, size } = zipOf(members);
    return new StreamableFile(content, {
      type: 'application/zip',
      disposition: contentDisposition(`${revision.id}.zip`),
      length: size,
    });
  }

  private async bytesOf(revision: Revision, key: string): Promise<{ id: string; size: number }> {
    const { committed, bytes } = revision.file(key);
    if (!committed || !bytes) throw new Conflict(`The upload of "${key}" is not committed yet.`);
    if (bytes.id !== null) return { id: bytes.id, size: bytes.size };
    const original = originalOf(await this.originOf(revision), key);
    throw new NotFound(
      `"${key}" was imported as a listing. Its content is in the original repository${original ? `: ${original}` : '.'}`,
    );
  }

  private async originOf({ id, files }: Revision): Promise<Origin | null> {
    return files.some(({ bytes }) => bytes?.id === null) ? (await this.lookup.parentOf(id)).origin : null;
  }

  private entry(
    revision: Revision,
    { key, committed, bytes, parts, expected, metadata, created, updated }: FileEntry,
    origin: Origin | null,
  ): FileView {
    const self = `${this.filesUrl(revision)}/${encodeURIComponent(key)}`;
    return {
      key,
      status: committed ? 'completed' : 'pending',
      ...(bytes && { file_id: bytes.id ?? undefined, size: bytes.size, checksum: bytes.checksum }),
      ...(parts && { size: expected.size }),
      mimetype: typesOf(key).mimetype,
      storage_class: 'L',
      transfer: parts
        ? {
            type: 'M',
            parts: parts.count,
            part_size: parts.size,
            received: Object.keys(parts.received).map(Number),
          }
        : { type: 'L' },
      metadata,
      created,
      updated,
      links: {
        self,
        content: `${self}/content`,
        ...(revision.isDraft && { commit: `${self}/commit` }),
        ...(parts && { parts: partLinks(self, parts.count) }),
        ...(committed && bytes?.id && hasPreview(key) && { preview: `${self}/preview` }),
        ...(bytes?.id === null && { original: originalOf(origin, key) }),
      },
    };
  }

  private filesUrl({ id, isDraft }: Revision): string {
    return `${this.settings.apiUrl}/records/${id}${isDraft ? '/draft' : ''}/files`;
  }
}

/** They never expire, but InvenioRDM's clients read a date. */
function partLinks(self: string, count: number): NonNullable<FileView['links']['parts']> {
  const expiration = new Date(Date.now() + 14 * 86_400_000).toISOString();
  return Array.from({ length: count }, (_, index) => ({
    part: index + 1,
    url: `${self}/content/${String(index + 1)}`,
    expiration,
  }));
}
