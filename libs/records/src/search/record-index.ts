import { type IndexedEntity, indexEntry, keywordOf, type Section, spanOf, type Sql, sql } from '#kernel';
import { Derivation, isObject, type Json, type JsonObject, valueAt } from '#rules';
import { DRAFTS, RECORDS } from '../application/stored-revisions.js';
import { withDefaultEmbargo } from '../domain/content.js';
import { ownDoiIn } from '../domain/doi.js';
import type { Draft } from '../domain/draft.js';
import type { PublishedRecord } from '../domain/published-record.js';
import type { Revision } from '../domain/revision.js';

/** Words without a field are looked for in these. All who find a record may read them. */
export const FREE_ROOTS = ['id', 'parent', 'pids', 'metadata', 'custom_fields'];

const MAX_EXTENSION_LENGTH = 20;

export const INDEXED_DRAFTS: IndexedEntity<Draft> = { ...DRAFTS, entryOf };
export const INDEXED_RECORDS: IndexedEntity<PublishedRecord> = { ...RECORDS, entryOf };

export function doiOf({ content, mintedDoi }: Revision): string | null {
  return ownDoiIn(content) ?? mintedDoi;
}

function entryOf(revision: Revision): Sql {
  const { pids, metadata, custom_fields, access, files, internal_notes } = revision.wholeDocument();
  const entries = isObject(files.entries) ? Object.values(files.entries) : [];
  const types = [...new Set(entries.flatMap(({ ext }) => keywordIn(ext) ?? []))]
    .filter((type) => type.length <= MAX_EXTENSION_LENGTH)
    .sort();
  // People come last, since thousands of them could crowd out the rest.
  const { creators, contributors, ...described } = new Derivation({ metadata }).document
    .metadata as JsonObject;
  const sections: [string, Json | undefined][] = [
    ['id', revision.id],
    ['parent.id', revision.parentId],
    ['access', withDefaultEmbargo(access)],
    ['metadata.title', metadata.title],
    ['pids', pids],
    ['metadata', described],
    ['custom_fields', custom_fields],
    ['files', { ...files, entries, types }],
    ['internal_notes', internal_notes],
    ['metadata.creators', creators],
    ['metadata.contributors', contributors],
  ];
  const marked = sections.map(([path, value]): Section => [
    path,
    value,
    FREE_ROOTS.includes(path.replace(/\..*/, '')),
  ]);
  const date = typeof metadata.publication_date === 'string' ? spanOf(metadata.publication_date) : undefined;
  const years = date && [date.from, date.to - 1].map((ms) => new Date(ms).getUTCFullYear()).join('/');
  return sql`${indexEntry(revision.revision, revision.title, marked)}, doi = ${doiOf(revision)},
    resource_type = ${keywordIn(valueAt(metadata, 'resource_type.id'))}, status_of_access = ${keywordIn(access.status)},
    has_open_files = ${revision.filesOpenToPublic}, file_types = ${types.join('/')},
    published_from = ${date?.from ?? null}, published_to = ${date?.to ?? null}, published_years = ${years ?? null}`;
}

function keywordIn(value: Json | undefined): string | null {
  return (typeof value === 'string' && keywordOf(value)) || null;
}
