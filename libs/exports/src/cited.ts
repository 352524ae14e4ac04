import type { JsonObject } from '#rules';
import { dateParts, doiOf, each, keywordsOf, type Name, nameOf, text } from './record-parts.js';
import type { RecordAddresses } from './schema-org.js';
import { type Kind, kindOf } from './kinds.js';
import { plainText } from './plain-text.js';

/** What a citation is made of, in any format. */
export interface Cited {
  id: string;
  kind: Kind;
  authors: Name[];
  title?: string;
  date: number[];
  publisher?: string;
  version?: string;
  doi?: string;
  page: string;
  /** The journal, book or proceedings that it is a part of. */
  container?: string;
  volume?: string;
  issue?: string;
  pages?: string;
  issn?: string;
  isbn?: string;
  university?: string;
  keywords: string[];
  abstract?: string;
}

export function citedOf(record: JsonObject, { page }: RecordAddresses): Cited {
  const { metadata, custom_fields: more } = record;
  const kind = kindOf(text(metadata, 'resource_type.id'));
  const journal = (key: string): string | undefined => text(more, `journal:journal.${key}`);
  const imprint = (key: string): string | undefined => text(more, `imprint:imprint.${key}`);
  const meeting = kind.bibtex === 'inproceedings' ? text(more, 'meeting:meeting.title') : undefined;
  return {
    id: text(record, 'id') ?? 'record',
    kind,
    authors: each(metadata, 'creators', nameOf),
    title: text(metadata, 'title')?.trim(),
    date: dateParts(text(metadata, 'publication_date')),
    publisher: text(metadata, 'publisher'),
    version: text(metadata, 'version'),
    doi: doiOf(record),
    page,
    container: journal('title') ?? imprint('title') ?? meeting,
    volume: journal('volume'),
    issue: journal('issue'),
    pages: journal('pages') ?? imprint('pages'),
    issn: journal('issn'),
    isbn: imprint('isbn'),
    university: text(more, 'thesis:thesis.university') ?? text(more, 'thesis:university'),
    keywords: keywordsOf(metadata),
    abstract: plainText(text(metadata, 'description')),
  };
}
