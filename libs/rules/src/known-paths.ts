import { isIndex } from './paths.js';
import { nearest } from './wording.js';

export type DocumentKind = 'record' | 'community';

const under = (base: string, paths: string[]): string[] => paths.map((path) => `${base}.${path}`);

const TERM = ['id', 'title.*'];
const IDENTIFIERS = ['identifiers.0.scheme', 'identifiers.0.identifier'];
const PERSON = [
  ...under('person_or_org', ['type', 'name', 'given_name', 'family_name', ...IDENTIFIERS]),
  ...under('role', TERM),
  ...under('affiliations.0', ['id', 'name', ...IDENTIFIERS]),
];
const FUNDING = [
  ...under('funding.0.funder', ['id', 'name']),
  ...under('funding.0.award', [...TERM, 'number', 'acronym', 'program', ...IDENTIFIERS]),
];
const SUBJECTS = under('subjects.0', ['id', 'subject', 'scheme', 'props.*', ...IDENTIFIERS]);

/** The leaves of a record's content. `0` stands for any index, and `*` for any key and all below it. */
export const RECORD_PATHS: readonly string[] = [
  ...under('access', ['record', 'files', 'status', 'embargo.active', 'embargo.until', 'embargo.reason']),
  ...under('metadata', [
    ...[
      'title',
      'description',
      'publication_date',
      'publisher',
      'version',
      'copyright',
      'sizes.0',
      'formats.0',
    ],
    ...under('resource_type', TERM),
    ...under('creators.0', PERSON),
    ...under('contributors.0', PERSON),
    ...under('additional_titles.0', ['title', ...under('type', TERM), ...under('lang', TERM)]),
    ...under('additional_descriptions.0', ['description', ...under('type', TERM), ...under('lang', TERM)]),
    ...under('rights.0', [...TERM, 'description.*', 'link', 'icon', 'props.url', 'props.scheme']),
    ...under('languages.0', TERM),
    ...under('dates.0', ['date', 'description', ...under('type', TERM)]),
    ...under('related_identifiers.0', ['identifier', 'scheme']),
    ...under('related_identifiers.0.relation_type', TERM),
    ...under('related_identifiers.0.resource_type', TERM),
    ...under('locations.features.0', ['place', 'description', 'geometry.*', ...IDENTIFIERS]),
    ...under('references.0', ['reference', 'identifier', 'scheme']),
    ...IDENTIFIERS,
    ...SUBJECTS,
    ...FUNDING,
  ]),
  'custom_fields.*',
  'pids.*',
  ...under('files', ['enabled', 'default_preview', 'order.0', 'count', 'total_bytes', 'entries.*']),
];

/** The leaves of what a `community` check judges, written like `RECORD_PATHS`. */
export const COMMUNITY_PATHS: readonly string[] = [
  'slug',
  ...under('metadata', [
    ...['title', 'description', 'curation_policy', 'page', 'website'],
    ...under('type', TERM),
    ...under('organizations.0', ['id', 'name', ...IDENTIFIERS]),
    ...SUBJECTS,
    ...FUNDING,
  ]),
  ...under('access', [
    'visibility',
    'review_policy',
    'record_submission_policy',
    'auto_accept',
    'review_versions',
  ]),
  ...under('children', ['allow', 'require_award']),
  'custom_fields.*',
];

/** Keys of a record's API response that are no part of its content. */
// prettier-ignore
export const RESPONSE_ONLY_KEYS: ReadonlySet<string> = new Set([
  'id', 'parent', 'versions', 'stats', 'created', 'updated', 'revision_id', 'links', 'status', 'is_draft',
  'is_published', 'expires_at', 'errors', 'ui', 'expanded', 'deletion_status',
]);

/** What other schemas call a field, where no likeness of spelling leads to ours. */
const OTHER_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    rights: ['license', 'licenses', 'licence', 'licences'],
    creators: ['author', 'authors'],
    subjects: ['keyword', 'keywords', 'tags'],
    description: ['abstract'],
    funding: ['grant', 'grants'],
  }).flatMap(([ours, others]) => others.map((other) => [other, ours] as const)),
);

type Tree = Map<string, Tree>;

function treeOf(paths: readonly string[]): Tree {
  const root: Tree = new Map();
  for (const path of paths) {
    let tree = root;
    for (const key of path.split('.')) {
      const branch = tree.get(key) ?? new Map<string, Tree>();
      tree.set(key, branch);
      tree = branch;
    }
  }
  return root;
}

const TREES = { record: treeOf(RECORD_PATHS), community: treeOf(COMMUNITY_PATHS) };

export interface KnownPath {
  /** The path itself if it is known, else the nearest that is. */
  path: string;
  shape: 'list' | 'other' | 'unknown';
}

export function nearestKnownPath(path: string, kind: DocumentKind): KnownPath {
  const found = follow(path, TREES[kind]);
  if (found.path === path) return found;
  const inMetadata = follow(`metadata.${path}`, TREES[kind]);
  const [first = ''] = path.split('.', 1);
  return inMetadata.path === `metadata.${path}` || OTHER_NAMES.has(first) ? inMetadata : found;
}

function follow(path: string, root: Tree): KnownPath {
  const keys = path.split('.');
  const followed: string[] = [];
  let tree = root;
  let renamed = false;
  for (const [depth, key] of keys.entries()) {
    if (tree.has('*')) return { path: [...followed, ...keys.slice(depth)].join('.'), shape: 'unknown' };
    const item = tree.get('0');
    // Below another schema's field the keys are that schema's too, so their spelling is no guide.
    if (renamed && !isIndex(key) && !(item ?? tree).has(key)) break;
    if (item) {
      followed.push(isIndex(key) ? key : '0');
      tree = item;
    }
    if (isIndex(key)) continue;
    if (tree.size === 0) break;
    const ours = [key, OTHER_NAMES.get(key)].find((name) => name !== undefined && tree.has(name));
    renamed ||= ours !== undefined && ours !== key;
    const known = ours ?? nearest(key, [...tree.keys()]);
    followed.push(known);
    tree = tree.get(known) ?? tree;
  }
  return { path: followed.join('.') || 'metadata', shape: tree.has('0') ? 'list' : 'other' };
}
