import { ask, published } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { amend, makeCommunity, submitted } from '../support/steps.js';
import { draftRun, LICENCE, licensed, needing, recordRun } from './moves.js';

const server = useServer();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

async function failing(config: object, metadata = {}) {
  const community = await makeCommunity(server, [{ severity: 'error', enforce_at: 'accept', ...config }]);
  const { id } = await submitted(owner, community, metadata);
  const run = await draftRun(owner, id);
  expect(run.outcome).toBe('failed');
  return { curator: community.curator, id, run };
}

const funding = (params = {}) => ({ check_id: 'funding-info', params: { funder: 'ec', ...params } });
const fixing = (key: string, command: string, ...values) => ({
  check_id: 'metadata',
  params: {
    rules: [{ ...needing(key).params.rules[0], fix: { title: 'Mend it', command, arguments: values } }],
  },
});
const mislabelled = {
  type: 'personal',
  family_name: 'Carberry',
  identifiers: [{ scheme: 'gnd', identifier: '0000-0002-1825-0097' }],
};

test.each([
  ['no licence', LICENCE, {}, 'cc0-1.0'],
  ['another licence', LICENCE, licensed('mit'), 'cc-by-4.0'],
  ['licences that are no list', LICENCE, { rights: 'mine' }, [{ id: 'cc-by-4.0' }]],
  ['no funding', funding(), {}, undefined],
  ['another funder', funding({ award: '101' }), { funding: [{ funder: { id: '018mejw64' } }] }, undefined],
  [
    'a funder without the award',
    funding({ award: '101' }),
    { funding: [{ funder: { id: '00k4n6c32' } }] },
    undefined,
  ],
  [
    'an ORCID under another scheme',
    { check_id: 'author-pids', params: { types: ['orcid'] } },
    { creators: [{ person_or_org: mislabelled }] },
    undefined,
  ],
  ['a rule that sets', fixing('publisher', 'set_field', 'metadata.publisher', 'Ocean Press'), {}, undefined],
  ['a rule that appends', fixing('languages', 'append', 'metadata.languages', { id: 'eng' }), {}, undefined],
])('the fix for %s clears the finding', async (_, config, metadata, value) => {
  const { id, run } = await failing(config, metadata);
  const body = { action: run.result.diagnostics[0].action.index, value };
  const draft = await owner.post(run.links.apply, body);
  expect(draft).toMatchObject({
    id,
    revision_id: run.revision_id + 1,
    metadata: { title: 'Tide gauge readings' },
  });
  expect((draft.errors ?? []).filter(({ context }) => context)).toEqual([]);
  expect((await draftRun(owner, id)).outcome).toBe('passed');
  await owner.post(run.links.apply, body, 409);
});

test.each([
  ['a listed licence', { id: 'mit' }],
  ['a custom licence', {}],
])('a new licence keeps neither the title nor the link of %s', async (_, identity) => {
  const old = { ...identity, title: { en: 'Old terms' }, link: 'https://example.org/terms' };
  const { curator, run } = await failing(LICENCE, { rights: [old] });
  const draft = await curator.post(run.links.apply, { action: 0, value: 'cc-by-4.0' });
  expect(draft.metadata.rights).toEqual([{ id: 'cc-by-4.0' }]);
});

test('a wrong choice changes nothing, and a fix keeps what was saved since the run', async () => {
  const { id, run } = await failing(LICENCE);
  for (const body of [{}, { action: 1 }, { action: -1 }, { action: 0 }])
    await owner.post(run.links.apply, body, 400);
  expect((await owner.post(run.links.apply, { action: 0, value: 'mit' }, 400)).message).toContain(
    'cc-by-4.0',
  );
  expect((await draftRun(owner, id)).revision_id).toBe(run.revision_id);
  await amend(owner, id, { title: 'Retitled' });
  expect((await owner.post(run.links.apply, { action: 0, value: 'cc0-1.0' })).metadata.title).toBe(
    'Retitled',
  );
});

test("a fix changes neither a published record nor, in a curator's hands, the access", async () => {
  const id = await published(owner);
  await ask(owner, id, await makeCommunity(server, [funding()]));
  const ofRecord = await recordRun(owner, id);
  expect(ofRecord.links.apply).toBeUndefined();
  await owner.post(`/check-runs/${ofRecord.id}/actions/apply`, { action: 0 }, 409);
  const { curator, run } = await failing(fixing('version', 'set_field', 'access.files', 'restricted'));
  await curator.post(run.links.apply, { action: 0 }, 403);
});
