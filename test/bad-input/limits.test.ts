import { useServer } from '../support/server.js';
import { askReview, makeCommunity, makeDraft, publish, recordBody } from '../support/steps.js';

const server = useServer({ env: { IMPRIMATUR_MAX_FILE_BYTES: '5000' } });
let community;
beforeAll(async () => {
  community = await makeCommunity(server);
});

const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index));
const title = { type: 'field', path: 'metadata.title' };
const addRules = (rules: object[]) =>
  community.owner.send('POST', `/communities/${community.id}/checks`, {
    check_id: 'metadata',
    enabled: false,
    params: { rules },
  });
const withFiles = () => makeDraft(community.owner, {}, { files: { enabled: true } });

/** The body with one text grown until its JSON has exactly this many bytes. */
const ofSize = (bytes: number, make) => make('x'.repeat(bytes - JSON.stringify(make('')).length));

const LIMITS = {
  '16 MiB': [
    16 * 1024 ** 2,
    (n) =>
      community.owner.send(
        'POST',
        '/records',
        ofSize(n, (description) => recordBody({ description })),
      ),
  ],
  '100 deep': [
    100,
    (n) =>
      community.owner.send('POST', '/records', { deep: JSON.parse('['.repeat(n - 1) + ']'.repeat(n - 1)) }),
  ],
  '1 MiB': [
    1024 ** 2,
    (n) => {
      const config = (message) => ({
        check_id: 'metadata',
        enabled: false,
        params: { rules: [{ id: 'a', message, checks: [title] }] },
      });
      return community.owner.send('POST', `/communities/${community.id}/checks`, ofSize(n, config));
    },
  ],
  '500': [500, (n) => addRules(times(n, (index) => ({ id: `r${index}`, checks: [title] })))],
  '32 deep': [
    32,
    (n) =>
      addRules([
        {
          id: 'a',
          checks: [
            times(n - 1, () => 0).reduce(
              (inner) => ({ type: 'logical', operator: 'and', expressions: [inner] }),
              title,
            ),
          ],
        },
      ]),
  ],
  '100 items': [
    100,
    async (n) => {
      const { id } = await publish(community.owner, (await makeDraft(community.owner)).id);
      return community.owner.send('POST', `/records/${id}/communities`, {
        communities: times(n, (index) => ({ id: `none-${index}` })),
      });
    },
  ],
  '1000 files': [
    1000,
    async (n) =>
      community.owner.send(
        'POST',
        (await withFiles()).links.files,
        times(n, (index) => ({ key: `${index}.csv` })),
      ),
  ],
  '5000 bytes': [
    5000,
    async (n) => {
      const { entries } = await community.owner.post(
        (await withFiles()).links.files,
        [{ key: 'a.csv' }],
        201,
      );
      return community.owner.send('PUT', entries[0].links.content, Buffer.alloc(n));
    },
  ],
};

test.each(Object.keys(LIMITS))(
  '%s: the limit itself passes, and one more is refused by name',
  async (name) => {
    const [limit, send] = LIMITS[name];
    expect((await send(limit)).status).toBeLessThan(300);
    const { status, body } = await send(limit + 1);
    expect([400, 413]).toContain(status);
    expect(body.message).toContain(name);
  },
);

test.each([1000, 1001])('of %i diagnostics a run keeps 1,000, and states the true count', async (count) => {
  const { id, owner } = await makeCommunity(server, [
    { check_id: 'author-pids', params: { types: ['orcid'] } },
  ]);
  const draft = await makeDraft(owner, {
    creators: times(count, (index) => ({ person_or_org: { type: 'personal', family_name: `N${index}` } })),
  });
  await askReview(owner, draft.id, id);
  const [{ result }] = (await owner.get(draft.links.checks)).hits;
  expect([result.diagnostics.length, result.diagnostics_total]).toEqual([1000, count]);
});
