/** By the path from the document or from an entry of a list, where the keys themselves would not do. */
const NAMES = new Map(
  Object.entries({
    '.': 'The entry itself',
    id: 'Identifier (ID)',
    slug: 'Short name in the address',
    'access.record': 'Access to the record',
    'access.files': 'Access to the files',
    'access.embargo': 'Embargo',
    'access.embargo.active': 'Under embargo',
    'access.embargo.until': 'End of the embargo',
    'children.allow': 'Allows subcommunities',
    'children.require_award': 'Subcommunities need an award',
    'files.enabled': 'Meant to have files',
    'files.count': 'Number of files',
    'files.entries': 'Files',
    'files.total_bytes': 'Size of all files in bytes',
    'metadata.rights': 'Licences',
    'metadata.subjects': 'Keywords and subjects',
    'metadata.identifiers': 'Other identifiers',
    'metadata.related_identifiers': 'Related works',
    'metadata.locations.features': 'Locations',
    'metadata.organizations': 'Organisations',
    'person_or_org.type': 'Person or organisation',
    'pids.doi': 'DOI',
    'pids.doi.identifier': 'DOI',
    'custom_fields.journal:journal.issn': 'Journal ISSN',
  }),
);

const ID_NAMES = new Map([
  ['metadata.rights.0', 'Licence'],
  ['metadata.languages.0', 'Language'],
]);
const SILENT_KEYS = new Set(['metadata', 'custom_fields', 'person_or_org', 'props', 'id']);

/** What people call a field. `base` is the entry of a list that the path starts from, such as `metadata.creators.0`. */
export function fieldName(path: string, base = ''): string {
  const known = (path === 'id' ? ID_NAMES.get(base) : undefined) ?? NAMES.get(path);
  if (known) return known;
  const keys = path.split('.', 20).filter((key) => !SILENT_KEYS.has(key));
  const words = (keys.length > 0 ? keys : [path])
    .map((key) => (/^\d{1,9}$/.test(key) ? `no. ${String(Number(key) + 1)}` : key.slice(0, 100)))
    .join(' ')
    .replace(/\w+:/, '')
    .replaceAll('_', ' ')
    .replace(/\blang\b/, 'language')
    .toWellFormed();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
