import fc from 'fast-check';
import { SEED } from '../support/junk.js';
import { useServer } from '../support/server.js';
import { accepted, makeCommunity, makeDraft } from '../support/steps.js';

const server = useServer();
let routes: string[];
beforeAll(async () => {
  const community = await makeCommunity(server);
  const { id, request } = await accepted(server.admin, community);
  await makeDraft(server.admin);
  routes = [
    ...['/records', '/user/records', '/communities', '/requests', '/users', '/admin/users', '/user/tokens'],
    ...['versions', 'communities', 'requests'].map((list) => `/records/${id}/${list}`),
    ...['records', 'members', 'requests', 'subcommunities'].map(
      (list) => `/communities/${community.id}/${list}`,
    ),
    `/requests/${request.id}/timeline`,
  ];
});

const search = (route: string, q: string) => server.admin.get(`${route}?q=${encodeURIComponent(q)}`);

test('a row of hyphens is punctuation on every route, and one hyphen excludes', async () => {
  for (const route of routes) await search(route, `${'-'.repeat(40)}a`);
  const totals = [];
  for (const q of [`${'-'.repeat(41)}tide`, `${'-('.repeat(41)}tide`, 'gauge -tide', 'gauge -rain'])
    totals.push((await search('/records', q)).hits.total);
  expect(totals).toEqual([1, 1, 0, 1]);
});

test('any q is answered, or refused by what it asks', async () => {
  const piece = fc.constantFrom(
    ...'---- "!&|()<>:*\\\'/?=.,_@+\t\n\u0085\u001c\u00a0\u3000\u0301²é水😀a7'.match(/./gsu),
    ...[' or ', 'OR', 'the', 'tide', '<->', '""', 'id:', 'metadata.title:', 'a-b'],
    ...[
      ' AND ',
      'NOT ',
      '[',
      ' TO ',
      ']',
      '2020',
      '_exists_:',
      'created:',
      'title:',
      'slug:',
      'number:',
      '~',
      '^',
    ],
  );
  const stretch = fc
    .tuple(fc.array(piece, { minLength: 1, maxLength: 4 }), fc.constantFrom(1, 40, 500))
    .map(([pieces, times]) => pieces.join('').repeat(times));
  const q = fc
    .array(stretch, { minLength: 1, maxLength: 3 })
    .map((all) => `${all.join('').slice(0, 998).toWellFormed()}x`);
  const route = fc.oneof(fc.constant('/records'), fc.constantFrom(...routes));
  await fc.assert(
    fc.asyncProperty(route, q, async (path, text) => {
      const { status, body } = await server.admin.send('GET', `${path}?q=${encodeURIComponent(text)}`);
      // Only the syntax of fields and phrases can be wrong.
      if (status !== 200)
        expect([status, body.errors[0].field, /[\w*]:|~|"\^\d/.test(text)]).toEqual([400, 'q', true]);
    }),
    { seed: SEED, numRuns: Number(process.env.JUNK_RUNS ?? 300) },
  );
});
