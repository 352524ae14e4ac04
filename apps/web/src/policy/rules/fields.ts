import { COMMUNITY_PATHS, fieldName, RECORD_PATHS } from '#rules';
import {
  FUNDERS,
  LANGUAGES,
  LICENCES,
  RELATIONS,
  RESOURCE_TYPES,
  type Vocabulary,
} from '../../shared/vocabularies';

export type Target = 'record' | 'community';
export type FieldKind = 'text' | 'term' | 'date' | 'number' | 'boolean' | 'list' | 'unknown';

export interface Field {
  /** From the start of its scope. */
  path: string;
  name: string;
  kind: FieldKind;
  values: Vocabulary;
}

/** Where paths start: the document (''), or an entry of a list, such as `metadata.creators.0`. */
export interface Scope {
  target: Target;
  base: string;
}

const PATHS: Record<Target, readonly string[]> = {
  record: [
    ...RECORD_PATHS,
    'pids.doi.identifier',
    ...['title', 'issn', 'volume', 'issue', 'pages'].map((key) => `custom_fields.journal:journal.${key}`),
  ],
  community: COMMUNITY_PATHS,
};

export const SCHEMES: Vocabulary = { orcid: 'ORCID', ror: 'ROR', isni: 'ISNI', gnd: 'GND' };

const VALUES: [RegExp, Vocabulary][] = [
  [/resource_type\.id$/, RESOURCE_TYPES],
  [/rights\.0\.id$/, LICENCES],
  [/funder\.id$/, FUNDERS],
  [/^access\.(record|files|visibility)$/, { public: 'Public', restricted: 'Restricted' }],
  [/person_or_org\.type$/, { personal: 'Person', organizational: 'Organisation' }],
  [/(person_or_org|affiliations\.0|organizations\.0)\.identifiers\.0\.scheme$/, SCHEMES],
  [
    /identifiers\.0\.scheme$/,
    { doi: 'DOI', url: 'Web address', handle: 'Handle', arxiv: 'arXiv', isbn: 'ISBN' },
  ],
  [/(languages\.0|lang)\.id$/, LANGUAGES],
  [/relation_type\.id$/, RELATIONS],
];

const KINDS: [RegExp, FieldKind][] = [
  [/(date|until)$/, 'date'],
  [/\.(count|total_bytes)$/, 'number'],
  [/\.(active|enabled|auto_accept|review_versions|allow|require_award)$/, 'boolean'],
];

/** What a rule can test in a scope: its single values, and its lists as wholes. */
export function fieldsIn({ target, base }: Scope): Field[] {
  const prefix = base && `${base}.`;
  const fields = new Map<string, Field>();
  for (const whole of PATHS[target]) {
    if (whole !== base && !whole.startsWith(prefix)) continue;
    const [path = '', ...inList] = (whole.slice(prefix.length) || '.').split('.0');
    if (path.endsWith('*')) continue;
    const values = inList.length > 0 ? undefined : VALUES.find(([pattern]) => pattern.test(whole))?.[1];
    const single = values ? 'term' : (KINDS.find(([pattern]) => pattern.test(whole))?.[1] ?? 'text');
    fields.set(path, {
      path,
      name: fieldName(path, base),
      kind: inList.length > 0 ? 'list' : single,
      values: values ?? {},
    });
  }
  return [...fields.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export function fieldAt(scope: Scope, path: string): Field {
  return (
    fieldsIn(scope).find((field) => field.path === path) ?? { path, name: path, kind: 'unknown', values: {} }
  );
}

export function entriesOf({ target, base }: Scope, path: string): Scope {
  return { target, base: `${base && `${base}.`}${path}.0` };
}
