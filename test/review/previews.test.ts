import { importDocuments } from '../oversight/steps.js';
import { workbookOf, zipOf } from '../support/packing.js';
import { useServer } from '../support/server.js';
import { makeCommunity, recordBody } from '../support/steps.js';
import { submittedWith } from './moves.js';

const server = useServer();

test("a README, a table's first rows and an archive's listing are read without a download", async () => {
  const [owner, community] = [await server.user('Researcher'), await makeCommunity(server)];
  const rows = Array.from({ length: 100_000 }, (_, row) => [`${row}`, `${row},5`]);
  const { id } = await submittedWith(owner, community, {
    'README.md': 'Tides <script>x</script> **here**',
    'long.csv': Buffer.from(
      `\ufeff# A note\r\nhöhe;cm\r\n${rows.map((cells) => cells.join(';')).join('\r\n')}`,
      'utf16le',
    ),
    'book.xlsx': await workbookOf({
      One: [
        ['a', 'b'],
        [1, 2],
      ],
      Two: rows.slice(0, 30),
    }),
    'all.zip': await zipOf({ 'x/README.txt': 'Inside', 'x/y.dat': '123' }),
    'cut.zip': (await zipOf({ 'a.txt': 'abc' })).subarray(0, 30),
    'fake.xlsx': 'no workbook',
    'photo.png': 'x',
  });
  const { entries } = await community.curator.get(`/records/${id}/draft/files`);
  expect(entries.at(-1).links.preview).toBeUndefined();
  expect(
    await Promise.all(entries.slice(0, -1).map(({ links }) => community.curator.get(links.preview))),
  ).toMatchObject([
    { readme: { html: 'Tides &lt;script&gt;x&lt;/script&gt; <strong>here</strong>' } },
    { sheets: [{ rows: [['höhe', 'cm'], ...rows.slice(0, 19)], is_cut: true }] },
    {
      sheets: [
        {
          name: 'One',
          rows: [
            ['a', 'b'],
            ['1', '2'],
          ],
          is_cut: false,
        },
        { name: 'Two', rows: rows.slice(0, 20), is_cut: true },
      ],
    },
    {
      members: [{ name: 'x/README.txt' }, { name: 'x/y.dat', size: 3 }],
      members_total: 2,
      readme: { name: 'x/README.txt', text: 'Inside' },
    },
    { unread: expect.stringContaining('damaged') },
    { unread: expect.stringContaining('no workbook') },
  ]);
});

test.each([
  [{ self_html: 'https://repo.example/records/7' }, 'https://repo.example/records/7/files/a%20b.csv'],
  [
    { self: 'https://repo.example/rdm/api/records/ab-12' },
    'https://repo.example/rdm/records/ab-12/files/a%20b.csv',
  ],
  [{ self_html: 'https://repo.example/handle/1/2' }, 'https://repo.example/handle/1/2'],
  [{}, undefined],
])('an imported file links to the original, given %j', async (links, original) => {
  const files = { enabled: true, entries: [{ key: 'a b.csv', size: 5 }] };
  const [id] = await importDocuments(server, await makeCommunity(server), [recordBody({}, { files, links })]);
  const [file] = (await server.anonymous.get(`/records/${id}/files`)).entries;
  expect([file.links.original, file.links.preview]).toEqual([original, undefined]);
});
