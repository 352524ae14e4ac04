import { existsSync, readFileSync } from 'node:fs';
import { useServer } from './support/server.js';
import { act, askReview, makeCommunity, recordBody, submitReview, upload } from './support/steps.js';

const shared = (path) => readFileSync(`../shared/${path}`, 'utf8');
const linesOf = (path) =>
  shared(path)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
// Without `access` these become public, which brings one more rule into play.
const MADE_PUBLIC = [6, 98];

/** Changes only what the draft's blocking errors point at. */
function fixed(draft) {
  const body = structuredClone(draft);
  for (const { field, rule_id, severity = 'error' } of draft.errors) {
    if (severity !== 'error' || field === 'files.enabled') continue;
    const key = field.split('.')[1];
    if (rule_id === 'journal-named') body.custom_fields['journal:journal'] = { title: 'Tides' };
    else if (rule_id === 'licence-given') body.metadata.rights = [{ id: 'cc-by-4.0' }];
    else if (rule_id === 'ec-funded')
      body.metadata.funding = [...(body.metadata.funding ?? []), { funder: { id: '00k4n6c32' } }];
    else body.metadata[key] = recordBody().metadata[key];
  }
  return body;
}

(existsSync('../shared/records') ? describe : describe.skip)('111 real records', () => {
  const server = useServer();

  test('go in unchanged, fail the same rules as in invenio-checks, and once fixed are accepted and found', async () => {
    const [records, verdicts] = [linesOf('records/inveniordm.jsonl'), linesOf('records/verdicts.jsonl')];
    const params = JSON.parse(shared('rules/funder-policy.json'));
    const community = await makeCommunity(server, [{ check_id: 'metadata', params }]);
    const owner = await server.user('Depositor');
    const notFound = [];
    expect(records).toHaveLength(111);

    async function deposit(record, line) {
      const { id } = await owner.post('/records', record, 201);
      await askReview(owner, id, community.slug);
      const draft = await owner.get(`/records/${id}/draft`);
      for (const part of ['metadata', 'custom_fields', 'pids'])
        expect(draft[part]).toEqual(record[part] ?? {});

      const [run] = (await owner.get(`/records/${id}/draft/checks`)).hits;
      const failed = run.result.rules.filter(({ outcome }) => outcome === 'failed').map((rule) => rule.id);
      const expected = [
        ...verdicts[line - 1]['funder-policy'],
        ...(MADE_PUBLIC.includes(line) ? ['software-osi'] : []),
      ];
      expect([line, failed.sort()]).toEqual([line, expected.sort()]);

      const { metadata } = await owner.put(draft.links.self, fixed(draft));
      if (draft.files.enabled) await upload(owner, id, 'data.csv');
      await act(community.curator, await submitReview(owner, id), 'accept');
      const q = encodeURIComponent(metadata.title);
      const { hits } = await owner.get(`/communities/${community.id}/records?size=100&q=${q}`);
      if (!hits.hits.some((hit) => hit.id === id)) notFound.push(`${line}: ${metadata.title}`);
      expect((await owner.get(`/records/${id}`)).metadata).toEqual(metadata);
    }

    for (const [index, record] of records.entries()) await deposit(record, index + 1);
    expect((await owner.get(`/communities/${community.id}/records`)).hits.total).toBe(111);
    expect(notFound).toEqual([]);
  }, 240_000);
});
