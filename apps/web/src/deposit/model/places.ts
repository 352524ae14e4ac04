export const JOURNAL = 'custom_fields.journal:journal';

export const SECTIONS = {
  files: 'Files',
  basics: 'Basic information',
  creators: 'Creators',
  contributors: 'Contributors',
  licences: 'Licences',
  funding: 'Funding',
  related: 'Related works',
  dates: 'Dates',
  journal: 'Journal',
  access: 'Access',
  other: 'Other fields',
  checks: 'All checks',
};
export type SectionId = keyof typeof SECTIONS;

/** Where findings are shown. The first that a finding's path lies in is its place. */
const PLACES: [path: string, section: SectionId, label: string][] = [
  ['files', 'files', 'Files'],
  ['metadata.title', 'basics', 'Title'],
  ['metadata.resource_type', 'basics', 'Resource type'],
  ['metadata.publication_date', 'basics', 'Publication date'],
  ['metadata.description', 'basics', 'Description'],
  ['metadata.subjects', 'basics', 'Keywords'],
  ['metadata.publisher', 'basics', 'Publisher'],
  ['metadata.version', 'basics', 'Version'],
  ['metadata.languages', 'basics', 'Languages'],
  ['pids.doi', 'basics', 'DOI'],
  ['metadata.creators', 'creators', 'Creators'],
  ['metadata.contributors', 'contributors', 'Contributors'],
  ['metadata.related_identifiers', 'related', 'Related works'],
  ['metadata.dates', 'dates', 'Dates'],
  ['metadata.rights', 'licences', 'Licences'],
  ['metadata.funding', 'funding', 'Funding'],
  [`${JOURNAL}.title`, 'journal', 'Journal title'],
  [`${JOURNAL}.issn`, 'journal', 'ISSN'],
  [`${JOURNAL}.volume`, 'journal', 'Volume'],
  [`${JOURNAL}.issue`, 'journal', 'Issue'],
  [`${JOURNAL}.pages`, 'journal', 'Pages'],
  [JOURNAL, 'journal', 'Journal'],
  ['access.record', 'access', 'Who can see the record'],
  ['access.files', 'access', 'Who can download the files'],
  ['access.embargo', 'access', 'Embargo'],
  ['access', 'access', 'Access'],
  ['checks', 'checks', 'Checks'],
];

/** What the form has inputs for. The rest is edited as JSON. */
export const FORM_PATHS = [
  'files.enabled',
  ...PLACES.map(([path]) => path).filter((path) => path.includes('.') && path !== JOURNAL),
];

export const LISTS = ['creators', 'contributors', 'rights', 'funding', 'related_identifiers', 'dates'].map(
  (key) => `metadata.${key}`,
);

export interface Place {
  section: SectionId;
  /** The path of the input, or `other` for a field that has none. */
  input: string;
  label: string;
  /** In a list: the index of the row, or the name of the file. */
  row?: string;
}

export function placeOf(field: string): Place {
  const found = PLACES.find(([path]) => field === path || field.startsWith(`${path}.`));
  if (!found) return { section: 'other', input: 'other', label: inWords(field) };
  const [input, section, label] = found;
  const rest = field.slice(input.length + 1);
  const rowPattern = input === 'files' ? /^entries\.(.+)/s : LISTS.includes(input) ? /^(\d+)/ : undefined;
  return { section, input, label, row: rowPattern?.exec(rest)?.[1] };
}

function inWords(field: string): string {
  const words = field
    .replace(/^(metadata|custom_fields)(\.|$)/, '')
    .split('.')
    .map((key) => (/^\d+$/.test(key) ? String(Number(key) + 1) : key.replace(/[_:]/g, ' ')))
    .join(' ');
  return words === '' ? 'The whole record' : words.charAt(0).toUpperCase() + words.slice(1);
}
