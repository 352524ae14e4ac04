import type { Name } from './record-parts.js';
import type { Cited } from './cited.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
// BibTeX counts braces even behind a backslash, so those get names too.
const NAMED_SIGNS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '{': '\\textbraceleft{}',
  '}': '\\textbraceright{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
};

export function bibtexOf(cited: Cited): string {
  const {
    authors,
    date: [year, month = 0],
    kind,
    doi,
  } = cited;
  const type = kind.bibtex === 'article' && !cited.container ? 'misc' : kind.bibtex;
  const issuer = type === 'phdthesis' ? 'school' : type === 'techreport' ? 'institution' : 'publisher';
  const surname = (authors[0]?.family ?? authors[0]?.whole ?? '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  const key = [surname.slice(0, 40), year, cited.id.replace(/[^\w-]/g, '')].filter(Boolean).join('_');
  const fields: Record<string, string | undefined> = {
    author: authors.map(authorOf).join(' and '),
    // The second braces keep a style from changing its capitals.
    title: cited.title && `{${latex(cited.title)}}`,
    [type === 'article' ? 'journal' : 'booktitle']: latex(cited.container),
    year: year?.toString(),
    [issuer]: latex(cited.university ?? cited.publisher),
    version: latex(cited.version),
    volume: latex(cited.volume),
    number: latex(cited.issue),
    pages: latex(cited.pages).replace(/(?<=\d) ?[-–] ?(?=\d)/, '--'),
    issn: latex(cited.issn),
    isbn: latex(cited.isbn),
    // These two are read verbatim.
    doi: doi?.replace(/[{}\\]/g, (sign) => encodeURIComponent(sign)),
    url: cited.page,
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (value ? `  ${name} = {${value}},` : []));
  const monthName = MONTHS[month - 1];
  return [`@${type}{${key},`, ...lines, ...(monthName ? [`  month = ${monthName},`] : []), '}', ''].join(
    '\n',
  );
}

/** Braces keep a comma or an "and" from splitting a name. */
function authorOf({ whole, family, given }: Name): string {
  const part = (name: string): string => (/,|\band\b/i.test(name) ? `{${latex(name)}}` : latex(name));
  if (family) return given ? `${part(family)}, ${part(given)}` : `{${latex(family)}}`;
  return `{${latex(whole)}}`;
}

function latex(text = ''): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[\\{}~^&%$#_]/g, (sign) => NAMED_SIGNS[sign] ?? `\\${sign}`)
    .trim();
}
