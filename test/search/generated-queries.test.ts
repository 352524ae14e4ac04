import fc from 'fast-check';
import { edit, include, newVersion, PRIVATE } from '../lifecycle/moves.js';
import { SEED } from '../support/junk.js';
import { useServer } from '../support/server.js';
import { addMember, amend, makeCommunity, makeDraft, publish, RESTRICTED, upload } from '../support/steps.js';
import { countsOf, person, search, withDoi } from './moves.js';

// The filter here reads the answers of GET /records/{id}, as each caller gets them, and shares no code with the search.

const WORDS = ['lichen', 'moss', 'melt', 'meltwater', 'he', 'do', 'Grünwald', 'Zoé', '水质', '质量'];
const DATES = ['2022', '2023-06', '2023-12-31', '2024-01-01', '2025', '2021/2023', '2024-05/2025-02'];
const TYPES = ['dataset', 'software', 'publication-article', 'publication-book'];
const DOIS = ['10.1234/melt', '10.1234/MELT.2', '10.1234/moss', '10.12/melt'];
const FILES = ['a.csv', 'b.CSV', 'moss.pdf'];
const ACCESS = [{}, {}, RESTRICTED, { access: { record: 'public', files: 'restricted' } }];

const word = fc.constantFrom(...WORDS);
const text = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const one = (values) => fc.constantFrom(...values);
const version = fc.record({
  metadata: fc.record({
    title: text,
    description: maybe(text),
    publication_date: one(DATES),
    resource_type: fc.record({ id: one(TYPES) }),
    creators: fc.array(
      fc.tuple(word, word).map(([family, given]) => person(family, given)),
      { minLength: 1, maxLength: 2 },
    ),
    depth: maybe(fc.integer({ min: -2, max: 12 })),
    related_identifiers: maybe(one(DOIS).map((identifier) => [{ identifier, scheme: 'doi' }])),
  }),
  doi: maybe(one(DOIS)),
  access: one(ACCESS),
  files: fc.subarray(FILES, { maxLength: 2 }),
  note: maybe(word),
});

const server = useServer();
const views = { anonymous: { records: [] }, owner: { records: [], own: [] } };
const people = { anonymous: undefined, owner: undefined };
const ids = { parents: [], communities: [] };

beforeAll(async () => {
  const [owner, other] = [await server.user('Owner'), await server.user('Other')];
  Object.assign(people, { owner, anonymous: server.anonymous });
  const [open, closed] = [await makeCommunity(server), await makeCommunity(server, [], PRIVATE)];
  for (const member of [owner, other]) await addMember(closed.owner, closed.id, member, 'reader');
  ids.communities.push(open.id, closed.id);

  const lineages: string[][] = [];
  for (const [index, versions] of fc
    .sample(fc.array(version, { minLength: 1, maxLength: 3 }), { seed: SEED, numRuns: 36 })
    .entries()) {
    const author = index % 2 === 0 ? owner : other;
    const lineage: string[] = [];
    const isClosed = index % 7 === 0;
    for (const { metadata, doi, access, files, note } of versions) {
      const { id, parent } = await (lineage[0] ? newVersion(author, lineage[0]) : makeDraft(author));
      await author.put(`/records/${id}/draft`, {
        metadata,
        ...(doi && withDoi(doi)),
        ...(note && { internal_notes: [{ note }] }),
        access: { record: 'public', files: 'public', ...(isClosed ? RESTRICTED : access).access },
        files: { enabled: files.length > 0 },
      });
      for (const key of files) await upload(author, id, key);
      const staysDraft = index % 6 === 2 && lineage.length === versions.length - 1;
      if (!staysDraft) await publish(author, id);
      lineage.push(id);
      ids.parents.push(parent.id);
    }
    if (index % 6 !== 2 && (isClosed || index % 3 === 0))
      await include(author, lineage[0], isClosed ? closed : open);
    if (index % 12 === 4) await amend(author, (await edit(author, lineage[0])).id, { title: 'moss do' });
    lineages.push(lineage);
  }

  const readable = async (who, paths: string[]) =>
    (await Promise.all(paths.map((path) => who.send('GET', path))))
      .filter(({ status }) => status === 200)
      .map(({ body }) => body);
  for (const [index, lineage] of lineages.entries()) {
    for (const [name, who] of Object.entries(people))
      views[name].records.push(
        ...(
          await readable(
            who,
            lineage.map((id) => `/records/${id}`),
          )
        ).slice(-1),
      );
    if (index % 2 !== 0) continue;
    const drafts = await readable(
      owner,
      lineage.map((id) => `/records/${id}/draft`),
    );
    const latest = (
      await readable(
        owner,
        lineage.map((id) => `/records/${id}`),
      )
    ).slice(-1);
    views.owner.own.push(...drafts, ...latest.filter(({ id }) => !drafts.some((draft) => draft.id === id)));
  }
});

function valuesAt(value, keys: string[]) {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, keys));
  if (value === undefined || value === null) return [];
  if (keys.length > 0) return valuesAt(value[keys[0]], keys.slice(1));
  return typeof value === 'object' ? valuesAt(Object.values(value), []) : [value];
}
const at = (record, path: string) =>
  valuesAt({ ...record, files: { entries: Object.values(record.files.entries ?? {}) } }, path.split('.'));
const spelled = (value) =>
  ` ${String(value)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[水质量]/g, ' $& ')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()}`;
const has = (values, words: string, end = ' ') =>
  values.some((value) => `${spelled(value)} `.includes(spelled(words) + end));
const everywhere = (record) => [...at(record, 'metadata'), ...at(record, 'pids')];
const days = (date: string) => {
  const [first, last = first] = date.split('/');
  return [first + '-01-01'.slice(first.length - 4), last + '-12-31'.slice(last.length - 4)];
};
const touches = ({ metadata }, from: string, to: string) => {
  const [first, last] = days(metadata.publication_date);
  return days(from)[0] <= days(to)[1] && first <= days(to)[1] && last >= days(from)[0];
};

const TEXT_FIELDS = [
  'metadata.title',
  'metadata.description',
  'metadata.creators.person_or_org.name',
  'metadata.creators.person_or_org.given_name',
  'metadata.creators',
  'internal_notes.note',
];
const exact = (path: string, values: () => string[]) =>
  fc.nat().map((index) => {
    const value = values()[index % values().length];
    return [
      `${path}:"${value}"`,
      (record) => at(record, path).some((each) => each.toLowerCase() === value.toLowerCase()),
    ];
  });
const spelling = word.chain((each) =>
  one([each, each.toUpperCase(), each.normalize('NFD'), spelled(each).replaceAll(' ', '')]),
);
const bound = one(DATES.filter((date) => !date.includes('/')));
const leaf = fc.oneof(
  spelling.map((each) => [each, (record) => has(everywhere(record), each)]),
  fc.tuple(word, word).map(([a, b]) => [`"${a} ${b}"`, (record) => has(everywhere(record), `${a} ${b}`)]),
  one(['melt', 'meltw', 'grün', 'lich']).map((start) => [
    `${start}*`,
    (record) => has(everywhere(record), start, ''),
  ]),
  fc
    .tuple(one(TEXT_FIELDS), spelling)
    .map(([path, each]) => [`${path}:${each}`, (record) => has(at(record, path), each)]),
  fc.tuple(one(TEXT_FIELDS), word, word).chain(([path, a, b]) =>
    one([
      [`${path}:"${a} ${b}"`, (record) => has(at(record, path), `${a} ${b}`)],
      [`${path}:(${a} OR ${b})`, (record) => has(at(record, path), a) || has(at(record, path), b)],
      [`${path}:mel*`, (record) => has(at(record, path), 'mel', '')],
    ]),
  ),
  fc.oneof(
    exact('pids.doi.identifier', () => DOIS),
    exact('metadata.related_identifiers.identifier', () => DOIS),
    exact('metadata.resource_type.id', () => TYPES),
    exact('files.entries.key', () => FILES),
    exact('access.status', () => ['open', 'restricted', 'metadata-only']),
    exact('parent.communities.default', () => ids.communities),
    fc.constant(['versions.is_latest_draft:true', ({ versions }) => versions.is_latest_draft]),
    exact('parent.id', () => ids.parents),
    exact('parent.communities.ids', () => ids.communities),
  ),
  fc
    .tuple(bound, bound)
    .map(([from, to]) => [
      `metadata.publication_date:[${from} TO ${to}]`,
      (record) => touches(record, from, to),
    ]),
  fc.integer({ min: -2, max: 12 }).chain((limit) =>
    one([
      [`metadata.depth:>=${limit}`, ({ metadata }) => metadata.depth >= limit],
      [`metadata.depth:{* TO ${limit}}`, ({ metadata }) => metadata.depth < limit],
      [`metadata.depth:${limit}`, ({ metadata }) => metadata.depth === limit],
      [`versions.index:[${limit} TO 2]`, ({ versions }) => versions.index >= limit && versions.index <= 2],
    ]),
  ),
  one(['metadata.description', 'pids.doi', 'internal_notes', 'files.entries', 'parent.communities.ids']).map(
    (path) => [`_exists_:${path}`, (record) => at(record, path).length > 0],
  ),
);
const { query } = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc
      .tuple(one(['NOT ', '-']), tie('query'))
      .map(([sign, [q, fits]]) => [`${sign}(${q})`, (record) => !fits(record)]),
    fc
      .tuple(tie('query'), one([' AND ', ' ']), tie('query'))
      .map(([[p, a], sign, [q, b]]) => [`(${p})${sign}(${q})`, (record) => a(record) && b(record)]),
    fc
      .tuple(tie('query'), tie('query'))
      .map(([[p, a], [q, b]]) => [`${p} OR ${q}`, (record) => a(record) || b(record)]),
    fc
      .tuple(leaf, leaf, leaf)
      .map(([[p, a], [q, b], [r, c]]) => [
        `${p} OR ${q} AND NOT ${r}`,
        (record) => a(record) || (b(record) && !c(record)),
      ]),
  ),
}));

const FACETS = {
  resource_type: ({ metadata }, type) => metadata.resource_type.id.split('-')[0] === type,
  access_status: ({ access }, status) => access.status === status,
  file_type: (record, type) => at(record, 'files.entries.ext').includes(type),
  publication_date: (record, year) => touches(record, year, year),
};
const filters = fc.record(
  {
    resource_type: one(['dataset', 'publication']),
    access_status: one(['open', 'restricted']),
    file_type: one(['csv', 'pdf']),
    publication_date: one(['2022', '2024']),
  },
  { requiredKeys: [] },
);

test.each([
  ['anonymous', 'records', '/records'],
  ['owner', 'records', '/records'],
  ['owner', 'own', '/user/records'],
])('generated queries find for %s what a plain filter over their %s does', async (name, view, route) => {
  const all = views[name][view];
  const runs = Number(process.env.JUNK_RUNS ?? 300);
  let telling = 0;
  await fc.assert(
    fc.asyncProperty(
      query,
      fc.oneof(fc.constant({}), filters),
      async ([q, fits], chosen: Record<string, string>) => {
        fc.pre(q.length <= 1000);
        const passing = (except?: string) =>
          all
            .filter(fits)
            .filter((record) =>
              Object.entries(chosen).every(
                ([facet, value]) => facet === except || FACETS[facet](record, value),
              ),
            );
        const { hits, aggregations } = await search(
          people[name],
          q,
          `${route}?${new URLSearchParams(chosen)}`,
        );
        const expected = passing().map(({ id }) => id);
        expect([q, hits.total, hits.hits.map(({ id }) => id).sort()]).toEqual([
          q,
          expected.length,
          expected.sort(),
        ]);
        for (const [facet, isIn] of Object.entries(FACETS)) {
          const counts = countsOf(aggregations[facet]);
          const count = (key: string) => passing(facet).filter((record) => isIn(record, key)).length;
          expect(counts).toEqual(Object.fromEntries(Object.keys(counts).map((key) => [key, count(key)])));
        }
        if (expected.length > 0 && expected.length < all.length) telling++;
      },
    ),
    { seed: SEED, numRuns: runs, includeErrorInReport: true },
  );
  expect(telling).toBeGreaterThan(runs / 3);
});
