import { basename } from 'node:path';
import { isObject, type Json, type JsonObject, RECORD_PATHS, valueAt } from '#rules';
import type { Convertible } from './zenodo/convert.js';

interface Signs {
  matches: (document: JsonObject) => boolean;
  /** The name that the format prescribes, which tells it where the content is too sparse to. */
  file?: RegExp;
}

type JsonFormat = Signs & ({ name: string; advice?: string } | { convertAs: Convertible });

const ACCEPT = 'the header "Accept: application/vnd.inveniordm.v1+json"';
const METADATA_FIELDS = [
  ...new Set([...RECORD_PATHS].flatMap((path) => /^metadata\.(\w+)/.exec(path)?.[1] ?? [])),
];

function hasAny(value: Json | undefined, ...keys: string[]): boolean {
  return isObject(value) && keys.some((key) => key in value);
}

function hasText(document: JsonObject, ...paths: string[]): boolean {
  return paths.every((path) => typeof valueAt(document, path) === 'string');
}

function contextHas(document: JsonObject, pattern: RegExp): boolean {
  return '@context' in document && pattern.test(JSON.stringify(document['@context']));
}

/** Bare, or in the `data` and `attributes` wrappers of DataCite's REST API. */
function isDataCite(document: Json | undefined): boolean {
  if (!isObject(document)) return false;
  const { data } = document;
  return (
    (Array.isArray(document.titles) && ('publicationYear' in document || 'types' in document)) ||
    (typeof document.schemaVersion === 'string' && document.schemaVersion.includes('datacite')) ||
    (document.type === 'dois' && isObject(document.attributes)) ||
    isDataCite(document.attributes) ||
    isDataCite(Array.isArray(data) ? data[0] : data)
  );
}

/** The creators, if they have content and none has it where a record does. */
function foreignCreators(metadata: Json | undefined): JsonObject[] {
  const list = valueAt(metadata, 'creators');
  const creators = (Array.isArray(list) ? list : []).filter(isObject);
  if (creators.some((creator) => 'person_or_org' in creator)) return [];
  return creators.filter((creator) =>
    Object.keys(creator).some((key) => !['role', 'affiliations'].includes(key)),
  );
}

/** A careless record may have a bare `name` too, so it takes a second sign. */
function isZenodoDeposit(document: JsonObject): boolean {
  const named = foreignCreators(document.metadata).filter((creator) => hasText(creator, 'name'));
  if (named.length === 0 || hasAny(document, 'pids', 'access', 'parent')) return false;
  return (
    named.some((creator) => hasAny(creator, 'affiliation', 'orcid', 'gnd')) ||
    hasAny(
      document.metadata,
      'license',
      'keywords',
      'access_right',
      'prereserve_doi',
      'communities',
      'grants',
    )
  );
}

/** These have a `metadata` with a title, as a record does. */
const LOOKALIKES: JsonFormat[] = [
  {
    convertAs: 'legacy',
    matches: (document) =>
      isObject(document.metadata) &&
      ('conceptrecid' in document ||
        'upload_type' in document.metadata ||
        ('access_right' in document.metadata && hasAny(document.metadata.resource_type, 'type'))),
  },
  { convertAs: 'legacy', matches: isZenodoDeposit },
  {
    name: 'a community',
    matches: (document) =>
      (hasAny(document.access, 'visibility', 'member_policy', 'record_policy') ||
        (typeof document.slug === 'string' && isObject(document.metadata))) &&
      !hasAny(document, 'pids', 'files', 'versions') &&
      !hasAny(document.access, 'record') &&
      !hasAny(document.metadata, 'resource_type', 'creators', 'publication_date'),
    advice: 'Its records are at /api/communities/{slug}/records',
  },
];

/** The first that matches names it, so the particular comes before the general. */
const OTHERS: JsonFormat[] = [
  {
    name: 'RO-Crate metadata',
    matches: (document) => contextHas(document, /w3id\.org\/ro\/crate/),
    file: /^ro-crate-metadata\.json(ld)?$/,
  },
  {
    name: 'CodeMeta',
    matches: (document) => contextHas(document, /codemeta/i),
    file: /^codemeta\.json(ld)?$/,
  },
  { name: 'schema.org JSON-LD', matches: (document) => contextHas(document, /schema\.org/) },
  { name: 'JSON-LD', matches: (document) => hasAny(document, '@context', '@graph', '@type', '@id') },
  { convertAs: 'cff', matches: (document) => 'cff-version' in document },
  {
    name: 'Dublin Core JSON',
    matches: (document) => hasText(document, 'titles.0') && !('publicationYear' in document),
  },
  {
    name: 'DataCite JSON',
    matches: isDataCite,
    advice: `Use the JSON export of the repository that holds it, or fetch it from there with ${ACCEPT}`,
  },
  { name: 'Crossref JSON', matches: (document) => 'message-type' in document && isObject(document.message) },
  {
    name: 'CSL JSON',
    matches: (document) =>
      hasAny(document.issued, 'date-parts') || hasText(document, 'type', 'author.0.family'),
  },
  {
    convertAs: 'zenodo.json',
    matches: (document) =>
      hasAny(document, 'upload_type', 'access_right') ||
      hasText(document, 'creators.0.name') ||
      hasText(document, 'communities.0.identifier'),
    file: /^\.zenodo\.json$/,
  },
  {
    name: 'Dataverse JSON',
    matches: (document) =>
      hasAny(document, 'datasetVersion', 'metadataBlocks') || hasAny(document.data, 'latestVersion'),
  },
  { name: 'a DSpace item', matches: (document) => hasAny(document.metadata, 'dc.title') },
  { name: 'a Jupyter notebook', matches: (document) => 'nbformat' in document && 'cells' in document },
  {
    name: 'a Frictionless data package',
    matches: (document) => hasAny(valueAt(document, 'resources.0'), 'path', 'data'),
    file: /^datapackage\.json$/,
  },
  {
    name: "an npm package's package.json",
    matches: (document) =>
      hasText(document, 'name', 'version') ||
      hasAny(document, 'devDependencies', 'lockfileVersion') ||
      isObject(document.dependencies) ||
      (hasText(document, 'name') && hasAny(document, 'scripts', 'main', 'workspaces', 'dist-tags')),
    file: /^package(-lock)?\.json$/,
  },
  {
    name: 'a request',
    matches: (document) => hasText(document, 'type') && 'topic' in document && 'receiver' in document,
    advice: 'To read the record that it is about, give the address of its page',
  },
  {
    name: "a record's list of files",
    matches: (document) => 'enabled' in document && Array.isArray(document.entries),
  },
  {
    name: 'a rule file',
    matches: (document) =>
      Array.isArray(document.rules) ||
      hasText(document, 'check_id') ||
      hasText(document, 'id', 'checks.0.type'),
    advice: 'Give it to "imprimatur check" as --rules',
  },
  {
    name: 'a report of "imprimatur check"',
    matches: (document) => hasText(document, 'source', 'outcome') && Array.isArray(document.diagnostics),
  },
];

export function notARecord(name: string, advice?: string): string {
  return `this is ${name}, not an InvenioRDM record${advice ? `. ${advice}` : ''}`;
}

/** For a document that people bring in place of a record: how to convert it, or else a sentence on what it is. */
export function recogniseOtherFormat(
  document: JsonObject,
  path: string,
): { convertAs: Convertible } | string | undefined {
  const { metadata, status, message } = document;
  if (isObject(metadata) && hasAny(metadata.resource_type, 'id')) return undefined;
  let format = LOOKALIKES.find(({ matches }) => matches(document));
  // A record may have any other keys beside its metadata.
  if (!hasAny(metadata, 'title', 'creators', 'resource_type', 'publication_date') || 'nbformat' in document) {
    format ??= OTHERS.find(({ matches }) => matches(document));
  }
  if (!format && !isObject(metadata)) {
    if (typeof status === 'number' && status >= 400 && typeof message === 'string') {
      return `this is a server's error response (${status}), not a record`;
    }
    format = OTHERS.find(({ file }) => file?.test(basename(path)));
  }
  if (!format) return undefined;
  return 'convertAs' in format ? format : notARecord(format.name, format.advice);
}

/** Why a document of no known format may not be a record either. */
export function doubtAbout({ metadata }: JsonObject): string | undefined {
  if (!isObject(metadata)) return 'it has no "metadata" object';
  if (hasAny(metadata.resource_type, 'id') || Object.keys(metadata).length === 0) return undefined;
  if (!hasAny(metadata, ...METADATA_FIELDS)) return `its "metadata" has none of a record's fields`;
  return foreignCreators(metadata).length > 0 ? 'its creators have no "person_or_org"' : undefined;
}
