import { parseQuery } from './parse-query.js';
import { spanOf } from './spans.js';
import { wordsOf } from './words.js';

function written(query): string {
  if (query.kind === 'not') return `not(${written(query.part)})`;
  if (query.parts) return `${query.kind}(${query.parts.map(written).join(', ')})`;
  const { op, text, isQuoted, isPrefix, from, to } = query.term ?? query.test;
  const bound = (end) => (end ? `${end.isIncluded ? '' : '!'}${end.text}` : '');
  const test = {
    term: (isQuoted ? `"${text}"` : text) + (isPrefix ? '…' : ''),
    exists: 'exists',
    range: `${bound(from)}..${bound(to)}`,
  }[op];
  return query.name ? `${query.name}=${test}` : test;
}

const parse = (q: string) => written(parseQuery(q, ['metadata', 'custom_fields', 'status', 'doi']));

test.each([
  ['', 'all()'],
  ['*:*', 'all()'],
  ['a b OR c', 'any(all(a, b), c)'],
  ['a OR b AND c', 'any(a, all(b, c))'],
  ['a && (b || c)', 'all(a, any(b, c))'],
  ['a or b', 'any(a, b)'],
  ['lichen AND NOT moss', 'all(lichen, not(moss))'],
  ['NOT(a b) -"c d" !e +f', 'all(not(all(a, b)), not("c d"), not(e), f)'],
  ['glac* "sea lev"*', 'all(glac…, "sea lev"…)'],
  ['metadata.title:(a OR -b) c', 'all(any(metadata.title=a, not(metadata.title=b)), c)'],
  ['a -2020 metadata.x:-2', 'all(a, not(2020), metadata.x=-2)'],
  ['NOT doi: a AND (status: b)', 'all(not(doi=a), status=b)'],
  ['other.name:He access_right:open tags:"a b"', 'all(other.name=He, access_right=open, tags="a b")'],
  ['metadata.title: a', 'metadata.title=a'],
  ['metadata.creators.\\*:He', 'metadata.creators=He'],
  ['custom_fields.journal\\:journal.title:x', 'custom_fields.journal:journal.title=x'],
  ['doi:10.1016/S0140(20)3 (doi:10.1\\/a)', 'all(doi=10.1016/S0140(20)3, doi=10.1/a)'],
  ['metadata.x:[2020 TO *} metadata.y:{1 TO 2]', 'all(metadata.x=2020.., metadata.y=!1..2)'],
  ['metadata.x:(>=10 AND <20)', 'all(metadata.x=10.., metadata.x=..!20)'],
  ['_exists_:metadata.x -metadata.y:*', 'all(metadata.x=exists, not(metadata.y=exists))'],
  ['metadata.title:(a b', 'all(metadata.title=a, metadata.title=b)'],
])('%s is the query %s', (q, expected) => {
  expect(parse(q)).toBe(expected);
});

test.each([
  ['Ice - a survey', 'all(Ice, a, survey)'],
  ['status: a review', 'all(status:, a, review)'],
  ['Melt DOI: 10.1/a', 'all(Melt, 10.1/a)'],
  ['std::vector example.org:8080/a arXiv:1234', 'all(std::vector, example.org:8080/a, arXiv:1234)'],
  ['Conservation status: a review', 'all(Conservation, status:, a, review)'],
  ['Tides (part NOT one', 'all(Tides, (part, NOT, one)'],
  ['The 5" disk', 'all(The, 5, disk)'],
  ['AND', 'AND'],
  ['ratio 1:2 https://example.org/a?b', 'all(ratio, 1:2, https://example.org/a?b)'],
  ['[Data set] why?', 'all([Data, set], why?)'],
  ['???', 'any()'],
])('%s is the words %s', (q, expected) => {
  expect(parse(q)).toBe(expected);
});

test.each([
  ['metadata.title:glacer~', /metadata.title.*fuzzy/],
  ['metadata.title:*ice', /metadata.title.*wildcard/],
  ['metadata.title:i?e', /wildcard/],
  ['metadata.title:/ic.*/', /regular expression/],
  ['metadata.title:ice^2', /boost/],
  ['metadata.title:-moss', /minus/],
  ['lichn~1', /fuzzy/],
  ['(metadata.title:a)^2', /boost/],
  ['"sea ice"~3', /distance/],
  ['metadata.x:[1 TO', /range of "metadata.x"/],
  ['a metadata.title:', /"metadata.title:" needs a value/],
])('%s is refused', (q, message) => {
  expect(() => parse(q)).toThrow(message);
});

test.each([
  ['Grünwald, Zoe\u0301', 'grunwald zoe'],
  ['Hawaiʻi Acme™ coral\u00adreef', 'hawaii acme coralreef'],
  ['Łukasz Bjørn STRAẞE İz', 'lukasz bjorn strasse iz'],
  ['<p>CO<sub>2</sub> &amp; caf&eacute;</p><p>x</p>', 'co2 cafe x'],
  ['长江pH水质 データ', '长 江 ph 水 质 デ ー タ'],
  ['हिन्दी Ёлка ΟΔΟΣ', 'हिन्दी елка οδοσ'],
])('the words of %s are %s', (text, expected) => {
  expect(wordsOf(text).join(' ')).toBe(expected);
});

test.each([
  ['2024', '2024-01-01T00:00Z', '2025-01-01T00:00Z'],
  ['2023-12/2024-02-29', '2023-12-01T00:00Z', '2024-03-01T00:00Z'],
  ['2024-05-17T10:00:00+02:00', '2024-05-17T08:00:00Z', '2024-05-17T08:00:01Z'],
])('%s lasts from %s to %s', (text, from, to) => {
  expect(spanOf(text)).toEqual({ from: Date.parse(from), to: Date.parse(to) });
});

test.each(['2023-02-29', '2024-13', '2024/2020', '/', '24', 'spring'])('%s is no date', (text) => {
  expect(spanOf(text)).toBeUndefined();
});
