import type { Diagnostic } from './runs';

const NAMES = new Map([
  ['rights', 'licences'],
  ['pids', 'persistent identifiers'],
]);
const STRUCTURE = ['metadata', 'custom_fields', 'person_or_org'];
const FILE = 'files.entries.';
const LONGEST_VALUE = 160;

/** `metadata.creators.2.affiliations` as "Creators, no. 3, affiliations". */
export function fieldWords(path: string): string {
  if (path.startsWith(FILE)) return `File ${path.slice(FILE.length)}`;
  const words = path
    .replace(/\.id$/, '')
    .split('.')
    .filter((key) => key !== '' && !STRUCTURE.includes(key))
    .map((key) =>
      /^\d+$/.test(key) ? `no. ${Number(key) + 1}` : (NAMES.get(key) ?? key.replace(/[_:]/g, ' ')),
    )
    .join(', ');
  return words.charAt(0).toUpperCase() + words.slice(1) || 'Metadata';
}

/** A fix that has no title of its own is given one that names its field by the path. */
export function fixWords(title: string): string {
  return title.replace(
    /(?<=^(?:Add an entry to|Choose a value for|Set) )(?:metadata|custom_fields|access|pids|files)\.\S+/,
    (path) => `“${fieldWords(path)}”`,
  );
}

export function valueWords({ value, missing, omitted }: Omit<Diagnostic['values'][number], 'path'>): string {
  if (missing) return 'not given';
  if (omitted) return 'too long to show';
  const words = leaves(value).join(', ') || 'empty';
  return words.length > LONGEST_VALUE ? `${words.slice(0, LONGEST_VALUE)}…` : words;
}

function leaves(value: unknown): string[] {
  if (typeof value === 'string') return value ? [`“${value}”`] : [];
  if (typeof value === 'number') return [String(value)];
  if (typeof value === 'boolean') return [value ? 'yes' : 'no'];
  // Beside a person's name, `type: personal` is noise.
  return Object.entries(value ?? {}).flatMap(([key, part]) =>
    key === 'type' && part === 'personal' ? [] : leaves(part),
  );
}
