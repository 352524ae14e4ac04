import type { CommunityQueries, Roles } from '#contracts';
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
  type Span,
  type Sql,
  sql,
  uuidField,
} from '#kernel';
import { FREE_ROOTS } from './record-index.js';
import { readsFiles, type Sight } from './sight.js';

/** Zenodo's short names. */
const ALIASES = new Map(
  Object.entries({
    doi: 'pids.doi.identifier',
    recid: 'id',
    conceptrecid: 'parent.id',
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
  const owner: Field = async (test, name) =>
    sql`parent_id IN (SELECT id FROM record_parents WHERE ${await numberField(sql`owner_id`)(test, name)})`;
  const columns = new Map<string, Field>(
    Object.entries({
      id: keywordField(sql`id`),
      created: dateField(sql`created`),
      updated: dateField(sql`updated`),
      revision_id: numberField(sql`revision`),
      status: statusField(isPublished),
      is_draft: flagField(isDraft),
      is_published: flagField(isPublished),
      'versions.index': numberField(sql`version_index`),
      'versions.is_latest': flagField(sql`is_latest`),
      'versions.is_latest_draft': flagField(
        sql`NOT ${isPublished} OR (is_latest AND NOT (${sight.internals}
          AND EXISTS (SELECT FROM drafts WHERE drafts.parent_id = records.parent_id AND NOT is_edit)))`,
      ),
      'parent.id': keywordField(sql`parent_id`),
      'parent.access.owned_by.user': owner,
      'parent.communities': byId,
      'parent.communities.ids': byId,
      'parent.communities.default': defaultCommunityField(searcher),
      'parent.communities.entries.id': byId,
      'parent.communities.entries.slug': bySlug,
      'pids.doi.identifier': keywordField(sql`doi`),
      'access.status': keywordField(sql`status_of_access`),
      'metadata.resource_type.id': keywordField(sql`resource_type`),
      'metadata.publication_date': dateField(sql`published_from`, publishedWithin),
    }),
  );
  return {
    words: (term) => indexedWords(term, FREE_ROOTS),
    field: (name) => {
      const path = ALIASES.get(name) ?? name;
      const field = columns.get(path) ?? inDocument(path, searcher, guardOf(path, sight));
      return field && ((test) => field(test, path));
    },
  };
}

/** A draft's other statuses come from its review, which is another module's. */
function statusField(isPublished: Sql): Field {
  return (test) => {
    if (test.op === 'exists') return sql`true`;
    if (test.op === 'term' && keywordOf(test.text) === 'published') return isPublished;
    throw Invalid.field(
      'q',
      '"status" can be searched only for published. For drafts, use is_published:false.',
    );
  };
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

/** A community that the caller does not see holds no records, as far as they can tell. */
function communityField({ roles, communities }: Searcher, isReference: (text: string) => boolean): Field {
  const placed = (where: Sql): Sql =>
    sql`parent_id IN (SELECT parent_id FROM record_communities WHERE ${where})`;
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
