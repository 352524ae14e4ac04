import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { ExportFormat } from '#interchange';
import { type Caller, Settings } from '#kernel';
import type { JsonObject } from '#rules';
import { RecordLookup } from '../application/record-lookup.js';
import { refuseOversize } from '../domain/oversize.js';
import type { Parent } from '../domain/parent.js';
import type { Revision } from '../domain/revision.js';

/** Drafts and records in other formats, as far as the caller may read them. */
@Injectable()
export class ExportPresenter {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly settings: Settings,
  ) {}

  /** Sets the media type too. */
  async write(
    caller: Caller,
    revision: Revision,
    parent: Parent,
    format: ExportFormat,
    reply: FastifyReply,
  ): Promise<string> {
    refuseOversize(revision);
    const text = format.write(...(await this.described(caller, revision, parent)));
    void reply.type(`${format.sentAs ?? format.mediaType}; charset=utf-8`);
    return text;
  }

  async described(
    caller: Caller,
    revision: Revision,
    parent: Parent,
  ): Promise<Parameters<ExportFormat['write']>> {
    const { id, created, isDraft } = revision;
    const document: JsonObject = revision.documentFor(await this.lookup.rights(caller, parent));
    return [
      { ...document, id, created: created.toISOString() },
      {
        page: `${this.settings.publicUrl}/records/${id}`,
        files: `${this.settings.apiUrl}/records/${id}${isDraft ? '/draft' : ''}/files`,
      },
    ];
  }
}
