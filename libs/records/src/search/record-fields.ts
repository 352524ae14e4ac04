import type { CommunityQueries, RequestQueries, Roles } from '#contracts';
import {
  dateField,
  documentField,
  type Field,
  flagField,
  guarded,
  indexedWords,
  Invalid,
  isUuid,
  keywordField,
  keywordOf,
  NotFound,
  numberField,
  type Searchable,
  someOf,
  type Span,
  type Sql,
  sql,
  uuidField,
} from '#kernel';
import { placedIn } from '../application/fitness.js';
import { idInDoi } from '../domain/doi.js';
import { FREE_ROOTS } from './record-index.js';
import { reviewField, statusField } from './review-fields.js';
import { readsFiles, type Sight } from './sight.js';

/** Zenodo's short names. */
const ALIASES = new Map(
  Object.entries({
    doi: 'pids.doi.identifier',
    recid: 'id',
    conceptrecid: 'parent.id',
    conceptdoi: 'parent.pids.doi.identifier',
    title: 'metadata.title',
    description: 'metadata.description',
    keywords: 'metadata.subjects',
    creators: 'metadata.creators',
    'creators.name': 'metadata.creators.person_or_org.name',
    publication_date: 'metadata.publication_date',
    communities: 'parent.communities.entries.slug',
  }),
);
const DOCUMENT_ROOTS = ['pids', 'metadata', 'custom_fields', 'access', 'files', 'internal_notes'];

/** A name below one of these is a field, or else refused. */
// prettier-ignore
export const RECORD_ROOTS = [
  ...DOCUMENT_ROOTS, ...ALIASES.keys(), 'id', 'parent', 'versions', 'created', 'updated', 'revision_id', 'is_draft',
  'is_published', 'status', 'stats', 'links', 'deletion_status', 'media_files', 'imported',
];

export interface Searcher {
  roles: Roles;
  sight: Sight;
  communities: CommunityQueries;
  requests: RequestQueries;
  isDraft: Sql;
  isPublished: Sql;
  /** Whether a row that they may read meets the condition. */
  someHas: (condition: Sql) => Promise<boolean>;
}

export function publishedWithin({ from, to }: Span): Sql {
  return sql`(published_from < ${to} AND published_to > ${from})`;
}

export function recordFields(searcher: Searcher): Searchable {
  const { sight, isDraft, isPublished } = searcher;
  const [byId, bySlug] = [
    communityField(searcher, isUuid),
    communityField(searcher, (text) => !isUuid(text)),
  ];
  const [owner, conceptDoi] = [ofParent(numberField(sql`owner_id`)), ofParent(keywordField(sql`doi`))];
  const provider = ofParent(keywordField(sql`CASE WHEN doi IS NOT NULL THEN 'datacite' END`));
  const columns = new Map<string, Field>(
    Object.entries({
      id: keywordField(sql`id`),
      created: dateField(sql`created`),
      updated: dateField(sql`updated`),
      revision_id: numberField(sql`revision`),
      status: statusField(searcher),
      is_draft: flagField(isDraft),
      is_published: flagField(isPublished),
      'versions.index': numberField(sql`version_index`),
      'versions.is_latest': flagField(sql`is_latest`),
      'versions.is_latest_draft': flagField(
        sql`NOT ${isPublished} OR (is_latest AND NOT (${sight.internals}
          AND EXISTS (SELECT FROM drafts WHERE drafts.parent_id = records.parent_id AND NOT is_edit)))`,
      ),
      imported: originField('url', 'id'),
      'imported.id': originField('id'),
      'imported.url': originField('url'),
      'parent.id': keywordField(sql`parent_id`),
      'parent.pids': conceptDoi,
      'parent.pids.doi': conceptDoi,
      'parent.pids.doi.identifier': conceptDoi,
      'parent.pids.doi.provider': provider,
      'parent.pids.doi.client': provider,
      'parent.access.owned_by': owner,
      'parent.access.owned_by.user': owner,
      'parent.communities': byId,
      'parent.communities.ids': byId,
      'parent.communities.default': defaultCommunityField(searcher),
      'parent.communities.entries.id': byId,
      'parent.communities.entries.slug': bySlug,
      'parent.communities.entries.metadata.title': communityTitleField(searcher),
      'pids.doi.identifier': keywordField(sql`doi`),
      'access.status': keywordField(sql`status_of_access`),
      'metadata.resource_type.id': keywordField(sql`resource_type`),
      'metadata.publication_date': dateField(sql`published_from`, publishedWithin),
    }),
  );
  return {
    words: (term) => orByConceptDoi(keywordOf(term.text), indexedWords(term, FREE_ROOTS)),
    field: (name) => {
      const path = ALIASES.get(name) ?? name;
      const field =
        columns.get(path) ?? reviewField(path, searcher) ?? inDocument(path, searcher, guardOf(path, sight));
      return field && ((test) => field(test, path));
    },
  };
}

function ofParent(field: Field): Field {
  return async (test, name) =>
    sql`parent_id IN (SELECT id FROM record_parents WHERE ${await field(test, name)})`;
}

function originField(...keys: string[]): Field {
  return ofParent(async (test, name) => {
    if (test.op === 'exists' && keys.length > 1) return sql`origin IS NOT NULL`;
    const values = keys.map((key) => keywordField(sql`lower(origin ->> ${key}::text)`));
    return someOf(await Promise.all(values.map(async (field) => field(test, name))));
  });
}

/** It is not among a version's words, as it may come after the version was indexed. */
function orByConceptDoi(doi: string, byWords: Sql): Sql {
  const id = idInDoi(doi);
  return id === undefined
    ? byWords
    : sql`(${byWords} OR parent_id = (SELECT id FROM record_parents WHERE id = ${id} AND doi = ${doi}))`;
}

function guardOf(path: string, sight: Sight): Sql {
  if (/^internal_notes(\.|$)/.test(path)) return sight.internals;
  const isShownToAll = /^files\.(enabled|count|total_bytes)$/.test(path) || !/^files(\.|$)/.test(path);
  return isShownToAll ? sql`true` : readsFiles(sight);
}

function inDocument(path: string, { someHas }: Searcher, guard: Sql): Field | undefined {
  const [root = ''] = path.split('.');
  if (!DOCUMENT_ROOTS.includes(root)) return undefined;
  const exists = (condition: Sql): Promise<boolean> =>
    path === 'files.types' ? Promise.resolve(true) : someHas(sql`${condition} AND ${guard}`);
  return guarded(guard, documentField('record', FREE_ROOTS.includes(root), exists));
}

function placed(where: Sql): Sql {
  return sql`parent_id IN (SELECT parent_id FROM record_communities WHERE ${where})`;
}

function communityTitleField({ roles, communities }: Searcher): Field {
  return async (test) => placedIn(await communities.withTitle(roles, test));
}

/** A community that the caller does not see holds no records, as far as they can tell. */
function communityField({ roles, communities }: Searcher, isReference: (text: string) => boolean): Field {
  return async (test, name) => {
    if (test.op === 'exists') return placed(sql`community_id <> ALL(${await communities.hiddenFrom(roles)})`);
    if (test.op === 'range' || test.isPrefix)
      throw Invalid.field('q', `"${name}" takes a whole value, and no range or *.`);
    const reference = keywordOf(test.text);
    if (!isReference(reference)) return sql`false`;
    try {
      const community = await communities.get(reference);
      return roles.sees(community) ? placed(sql`community_id = ${community.id}`) : sql`false`;
    } catch (error) {
      if (error instanceof NotFound) return sql`false`;
      throw error;
    }
  };
}

/** The first that they see. */
function defaultCommunityField({ roles, communities }: Searcher): Field {
  return async (test, name) =>
    uuidField(sql`(SELECT community_id FROM record_communities AS c
      WHERE c.parent_id = records.parent_id AND community_id <> ALL(${await communities.hiddenFrom(roles)})
      ORDER BY c.created, via_child, community_id LIMIT 1)`)(test, name);
}
