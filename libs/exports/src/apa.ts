import { doiUrl } from '#rules';
import type { Name } from './record-parts.js';
import type { Cited } from './cited.js';

const MAX_AUTHORS = 20;
const FORMS: Record<string, string> = {
  dataset: 'Data set',
  software: 'Computer software',
  thesis: 'Thesis',
  motion_picture: 'Video',
  graphic: 'Image',
};

/** One line in the style of the APA's 7th edition, as plain text. */
export function apaOf(cited: Cited): string {
  const { authors, title = 'Untitled', version, container, volume, issue, pages } = cited;
  const form = FORMS[cited.kind.csl];
  const work = [title, version && `(Version ${version})`, form && `[${form}]`].filter(Boolean).join(' ');
  const year = `(${String(cited.date[0] ?? 'n.d.')})`;
  const place = container
    ? [container, (volume ?? '') + (issue ? `(${issue})` : ''), pages].filter(Boolean).join(', ')
    : (cited.university ?? cited.publisher);
  const sentences = [
    ...(authors.length > 0 ? [listOf(authors), year, work] : [work, year]),
    ...(place ? [place] : []),
  ];
  return [
    ...sentences.map((sentence) => sentence.trim().replace(/(?<![.?!])$/, '.')),
    doiUrl(cited.doi) ?? cited.page,
  ]
    .join(' ')
    .replace(/[\s\p{Cc}]+/gu, ' ');
}

function listOf(authors: Name[]): string {
  const leading = authors
    .slice(0, -1)
    .slice(0, MAX_AUTHORS - 1)
    .map(shortName);
  const last = authors.slice(-1).map(shortName).join('');
  if (leading.length === 0) return last;
  return `${leading.join(', ')}, ${authors.length > MAX_AUTHORS ? '…' : '&'} ${last}`;
}

function shortName({ whole, family, given }: Name): string {
  if (!family) return whole;
  const initials = given
    ?.normalize('NFC')
    .replace(/(\p{L})[\p{L}\p{M}']*\.?/gu, '$1.')
    .replace(/\.(?=\p{L})/gu, '. ');
  return initials ? `${family}, ${initials}` : family;
}
