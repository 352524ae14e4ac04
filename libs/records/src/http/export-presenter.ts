import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { abridged, type ExportFormat, MAX_EXPORTED_CHARACTERS } from '#exports';
import { type Caller, heavyIfBulky, Invalid, Settings } from '#kernel';
import type { JsonObject } from '#rules';
import { RecordLookup } from '../application/record-lookup.js';
import { pidsOf } from '../domain/doi.js';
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
    if (format.name === 'citation') requireOurStyle(reply.request);
    const [record, addresses] = await this.described(caller, revision, parent);
    const text = await heavyIfBulky(() => {
      // JSON-LD copies its texts as they are.
      const written = format.name === 'json-ld' ? record : abridged(record);
      if (written) return format.write(written, addresses);
      throw new Invalid(
        `A record with more than ${String(MAX_EXPORTED_CHARACTERS)} characters of metadata is to be had only as JSON or JSON-LD.`,
      );
    });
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
      { ...document, id, parent: { pids: pidsOf(parent.doi) }, created: created.toISOString() },
      {
        page: `${this.settings.publicUrl}/records/${id}`,
        files: `${this.settings.apiUrl}/records/${id}${isDraft ? '/draft' : ''}/files`,
      },
    ];
  }
}

function requireOurStyle({ query, headers }: FastifyRequest): void {
  const asked = (name: string): unknown =>
    (query as Record<string, unknown>)[name] ??
    new RegExp(`;\\s*${name}="?([\\w-]+)`).exec(headers.accept ?? '')?.[1];
  const [style = 'apa', locale = 'en'] = [asked('style'), asked('locale')];
  if (style !== 'apa' || typeof locale !== 'string' || !/^en\b/.test(locale))
    throw Invalid.field(
      'style',
      'Citations are in the style "apa" and in English. For others, ask for CSL JSON.',
    );
}
