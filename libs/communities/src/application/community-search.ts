import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Roles } from '#contracts';
import {
  BulkyRows,
  conditionOf,
  contains,
  Database,
  dateField,
  documentField,
  type Facet,
  type Field,
  type Found,
  type IndexedEntity,
  indexedWords,
  indexEntry,
  keywordField,
  keywordOf,
  namesNoField,
  numberField,
  parseQuery,
  type Search,
  type Searchable,
  SearchIndex,
  type Sql,
  sql,
  titleRank,
  topBuckets,
  uuidField,
  withinPatience,
} from '#kernel';
import { valueAt } from '#rules';
import { type Community, MEMBERSHIP } from '../domain/community.js';
import { COMMUNITIES, seenBy } from './community-lookup.js';

const FREE_ROOTS = ['slug', 'metadata', 'custom_fields'];
const DOCUMENT_ROOTS = [...FREE_ROOTS, 'access', 'children'];
const ROOTS = [...DOCUMENT_ROOTS, 'id', 'title', 'parent', 'created', 'updated', 'revision_id'];

export const INDEXED_COMMUNITIES: IndexedEntity<Community> = {
  ...COMMUNITIES,
  entryOf: (community) => {
    const { slug, metadata, custom_fields, access, children } = community.settings();
    const type = valueAt(metadata, 'type.id');
    const entry = indexEntry(community.revision, community.title, [
      ['slug', slug, true],
      ['access', { ...access, ...MEMBERSHIP }, false],
      ['children', children, false],
      ['metadata', metadata, true],
      ['custom_fields', custom_fields, true],
    ]);
    return sql`${entry}, type = ${typeof type === 'string' ? keywordOf(type) : null}`;
  },
};

@Injectable()
export class CommunitySearch implements OnApplicationBootstrap {
  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly index: SearchIndex,
  ) {}

  onApplicationBootstrap(): Promise<void> {
    return this.index.catchUp(INDEXED_COMMUNITIES);
  }

  /** The communities within `scope` that the caller sees. */
  find(roles: Roles, search: Search, scope: Sql = sql`true`): Promise<Found<Community>> {
    const query = parseQuery(search.q, ROOTS);
    const visible = seenBy(roles);
    return withinPatience(this.db, search.q, async () => {
      const matches = await conditionOf(query, this.fields(visible));
      // A picker finds a community by the first letters that are typed.
      const isTyped = namesNoField(query) ? contains(sql`title || ' ' || slug`, search.q) : sql`false`;
      return search.find(this.db, this.rows, COMMUNITIES, {
        where: sql`${scope} AND (${isTyped} OR ${matches})`,
        visible,
        age: [
          search.sort.startsWith('updated')
            ? sql`updated`
            : search.sort === 'version'
              ? sql`revision`
              : sql`created`,
          sql`id`,
        ],
        rank: titleRank(query),
        facets: [
          facetOn('type', 'Type', sql`type`, search),
          facetOn('visibility', 'Visibility', sql`visibility`, search),
        ],
      });
    });
  }

  private fields(visible: Sql): Searchable {
    const ofParent =
      (field: Field): Field =>
      async (test, name) =>
        sql`parent_id IN (SELECT id FROM communities WHERE ${visible} AND ${await field(test, name)})`;
    const someHas = async (condition: Sql): Promise<boolean> =>
      (
        await this.db.query(sql`SELECT FROM communities WHERE ${visible} AND ${condition} LIMIT 1`, {
          search: true,
        })
      ).length > 0;
    const inDocument =
      (path: string): Field =>
      (test) =>
        documentField('community', FREE_ROOTS.includes(rootOf(path)), someHas)(test, path);
    const columns = new Map<string, Field>(
      Object.entries({
        id: uuidField(sql`id`),
        slug: keywordField(sql`slug`),
        title: inDocument('metadata.title'),
        created: dateField(sql`created`),
        updated: dateField(sql`updated`),
        revision_id: numberField(sql`revision`),
        parent: ofParent(uuidField(sql`id`)),
        'parent.id': ofParent(uuidField(sql`id`)),
        'parent.slug': ofParent(keywordField(sql`slug`)),
      }),
    );
    return {
      words: (term) => indexedWords(term, FREE_ROOTS),
      field: (name) =>
        columns.get(name) ?? (DOCUMENT_ROOTS.includes(rootOf(name)) ? inDocument(name) : undefined),
    };
  }
}

function rootOf(path: string): string {
  return path.replace(/\..*/s, '');
}

function facetOn(name: string, label: string, key: Sql, search: Search): Facet {
  const chosen = search.values(name).map(keywordOf);
  return {
    name,
    label,
    key,
    chosen: chosen.length > 0 ? sql`${key} = ANY(${chosen})` : undefined,
    buckets: (counts) =>
      topBuckets(counts, chosen, (id) => id.replace(/^[a-z]/, (letter) => letter.toUpperCase())),
  };
}
