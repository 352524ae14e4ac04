import { requireGates } from '../../apps/api/src/server.js';
import { useServer } from '../support/server.js';
import {
  act,
  amend,
  askReview,
  makeCommunity,
  makeDraft,
  publish,
  requiring,
  RESTRICTED,
  submitReview,
  submitted,
  upload,
  addMember,
} from '../support/steps.js';

const server = useServer();
const WITH_FILES = { files: { enabled: true } };
const OPEN_FORMATS = { check_id: 'file_formats', severity: 'error' };
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

async function underReview(configs, metadata = {}, sections = {}) {
  const community = await makeCommunity(server, configs);
  const { id } = await makeDraft(owner, metadata, sections);
  return { community, id, request: await askReview(owner, id, community.id) };
}
const checksOf = (id, query = '') => owner.get(`/records/${id}/draft/checks${query}`);

describe('gates', () => {
  test('answer the roll call', () => expect(requireGates(server.app)).resolves.toBeUndefined());

  test.each([
    ['failure', 400],
    ['fail', 400],
    ['error', 400],
    ['warn', 202],
    ['info', 202],
  ])('a rule of level %s makes the submit answer %i', async (level, status) => {
    const { id } = await underReview([
      requiring('rights', level, { severity: status === 400 ? 'info' : 'error' }),
    ]);
    await submitReview(owner, id, status);
  });

  test("the request's own submit link passes the same gate", async () => {
    const { id, request } = await underReview([requiring('rights')]);
    const refusal = await owner.post(request.links.actions.submit, undefined, 400);
    expect(refusal).toEqual(await submitReview(owner, id, 400));
    await amend(owner, id, { rights: [] });
    expect((await owner.post(request.links.actions.submit)).status).toBe('submitted');
  });

  test('a rule added after the submit stops the accept, even by an administrator, and the run is kept', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submitted(owner, community);
    await community.addConfig(requiring('rights'));
    const { errors } = await act(community.curator, request, 'accept', 400);
    expect(errors).toMatchObject([{ field: 'metadata.rights', code: 'failed' }]);
    expect(await owner.get(`/requests/${request.id}/checks/${errors[0].run_id}`)).toMatchObject({
      blocking: true,
    });
    await act(server.admin, request, 'accept', 400);
    await owner.get(`/records/${id}`, 404);
  });

  test('a file uploaded after the submit stops the accept', async () => {
    const { community, id, request } = await underReview([OPEN_FORMATS], {}, WITH_FILES);
    await upload(owner, id, 'data.csv');
    await submitReview(owner, id);
    await upload(owner, id, 'data.xls');
    expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([
      { field: 'files.entries.data.xls' },
    ]);
    await owner.delete(`/records/${id}/draft/files/data.xls`);
    expect((await checksOf(id)).summary.state).toBe('passed');
    await act(community.curator, request, 'accept');
  });

  test('Report.PDF is an open format', async () => {
    const { id } = await underReview([OPEN_FORMATS], {}, WITH_FILES);
    await upload(owner, id, 'Report.PDF');
    expect((await checksOf(id)).summary).toMatchObject({ state: 'passed', errors: 0 });
  });

  test.each([
    ['deleted', (by, config) => by.delete(config.links.self)],
    ['disabled', (by, config) => by.put(config.links.self, { ...config, enabled: false })],
    ['replaced', (by, config) => by.put(config.links.self, requiring('title'))],
  ])('a %s rule stops blocking', async (_, change) => {
    const { community, id } = await underReview([requiring('rights')]);
    await submitReview(owner, id, 400);
    await change(community.owner, community.configs[0]);
    await act(community.curator, await submitReview(owner, id), 'accept');
  });

  test('enforce_at "accept" lets errors be submitted, and a decline ends the community\'s say', async () => {
    const { community, id, request } = await underReview([
      requiring('rights', 'error', { enforce_at: 'accept' }),
    ]);
    expect((await submitReview(owner, id)).checks).toMatchObject({ state: 'failed', blocking: true });
    await act(community.curator, request, 'accept', 400);
    await act(community.curator, request, 'decline');
    expect(await checksOf(id)).toMatchObject({ summary: { state: 'none', blocking: false }, hits: [] });
    await publish(owner, id);
  });

  test('an instance-wide config holds all three gates', async () => {
    const { community, id, request } = await underReview([]);
    const waiting = await submitted(owner, community);
    const alone = await makeDraft(owner);
    await owner.post('/admin/checks', requiring('rights'), 403);
    const config = await server.admin.post('/admin/checks', requiring('rights'), 201);
    try {
      for (const [draft, refusal] of [
        [id, await act(owner, request, 'submit', 400)],
        [waiting.id, await act(community.curator, waiting.request, 'accept', 400)],
        [alone.id, await publish(server.admin, alone.id, 400)],
      ]) {
        expect(await checksOf(draft, `/${refusal.errors[0].run_id}`)).toMatchObject({
          community_id: null,
          blocking: true,
        });
      }
      await amend(owner, alone.id, { rights: [] });
      await publish(owner, alone.id);
    } finally {
      await server.admin.delete(config.links.self);
    }
  });
});

describe('runs', () => {
  test('are reused while what they read is unchanged, and superseded ones stay as history', async () => {
    const { id } = await underReview([OPEN_FORMATS], {}, WITH_FILES);
    const [first] = (await checksOf(id)).hits;
    await amend(owner, id, { title: 'Another title' });
    expect((await checksOf(id)).hits).toMatchObject([{ id: first.id }]);
    await upload(owner, id, 'data.xls');
    expect((await checksOf(id)).hits).toMatchObject([{ outcome: 'failed' }]);
    expect((await checksOf(id, '?history=true')).hits).toMatchObject([
      { outcome: 'failed' },
      { id: first.id, outcome: 'passed' },
    ]);
  });

  test('are outdated by a config change until the next save', async () => {
    const { community, id } = await underReview([requiring('rights')]);
    await community.owner.put(community.configs[0].links.self, requiring('title'));
    expect((await checksOf(id)).hits).toMatchObject([{ outdated: true, config_revision: 1 }]);
    await amend(owner, id, {});
    expect((await checksOf(id)).hits).toMatchObject([
      { outdated: false, config_revision: 2, outcome: 'passed' },
    ]);
  });

  test.each([
    ['de-CH, en;q=0.5', 'Lizenz'],
    ['de;q=0.1, en', 'Licence'],
    ['fr', 'Licence'],
  ])('speak the language of %s', async (language, message) => {
    const config = requiring('rights');
    Object.assign(config.params.rules[0], {
      message: { de: 'Lizenz', en: 'Licence' },
      description: '<script>x</script>Why',
    });
    const { community, id } = await underReview([config]);
    const get = (path) =>
      owner.expect(200, 'GET', `/records/${id}/draft${path}`, undefined, { 'accept-language': language });
    const draft = await get('');
    expect(draft.errors).toMatchObject([
      { messages: [message], description: 'Why', context: { community: community.id, check: 'metadata' } },
    ]);
    expect(Object.keys(draft.ui)).toEqual(expect.arrayContaining(['communities', 'checks']));
    expect((await get(`/${community.slug}/checks`)).hits[0].result.diagnostics).toMatchObject([{ message }]);
  });

  test('give the values behind a finding, and its remedy', async () => {
    const config = requiring('rights');
    const fix = {
      title: 'Choose a licence',
      command: 'set_field_options',
      arguments: ['metadata.rights.0.id', ['cc0-1.0']],
    };
    const condition = {
      type: 'comparison',
      left: { type: 'field', path: 'metadata.resource_type.id' },
      operator: '==',
      right: 'dataset',
    };
    Object.assign(config.params.rules[0], { condition, fix });
    const { id } = await underReview([config]);
    const [{ result }] = (await checksOf(id)).hits;
    expect(result).toMatchObject({
      diagnostics: [{ error_path: ['metadata.rights'], action: { index: 0 } }],
      actions: [fix],
    });
    expect(result.diagnostics[0].values).toContainEqual({
      path: 'metadata.resource_type.id',
      value: 'dataset',
    });
    await amend(owner, id, { resource_type: { id: 'software' } });
    expect((await checksOf(id)).hits[0].result.rules).toMatchObject([{ outcome: 'skipped' }]);
  });

  test('show the public only outcomes', async () => {
    const { community, id } = await underReview([requiring('rights', 'warning')]);
    await act(community.curator, await submitReview(owner, id), 'accept');
    const { hits } = await server.anonymous.get(`/records/${id}/checks`);
    expect(hits.map((run) => [run.outcome, run.result])).toEqual([['failed', undefined]]);
  });

  test('never name a restricted community to someone who has left it', async () => {
    const configs = [requiring('rights', 'error', { enforce_at: 'accept' })];
    const community = await makeCommunity(server, configs, { access: { visibility: 'restricted' } });
    await addMember(community.owner, community.id, owner, 'reader');
    const { id } = await submitted(owner, community, {}, RESTRICTED);
    await community.owner.delete(`/communities/${community.id}/members`, {
      members: [{ type: 'user', id: owner.id }],
    });
    const draft = await owner.get(`/records/${id}/draft`);
    expect(draft.errors.map(({ context }) => context)).toEqual([{ check: 'metadata' }]);
    const told = JSON.stringify([draft, await checksOf(id)]);
    expect(told).not.toMatch(new RegExp(`${community.slug}|Ocean data`));
    // Their own review still holds the id that they addressed it to.
    expect(told.replace(`"receiver":{"community":"${community.id}"}`, '')).not.toContain(community.id);
  });

  test('judge 10,000 creators, keep 1,000 diagnostics and state the true count', async () => {
    const creators = Array.from({ length: 10_000 }, (_, n) => ({
      person_or_org: { type: 'personal', family_name: `Name ${n}` },
    }));
    const { id } = await underReview(
      [{ check_id: 'author-pids', severity: 'warning', params: { types: ['orcid'] } }],
      { creators },
    );
    const { summary, hits } = await checksOf(id);
    expect([summary.warnings, hits[0].result.diagnostics_total, hits[0].result.diagnostics.length]).toEqual([
      10_000, 10_000, 1000,
    ]);
    await act(server.admin, await submitReview(owner, id), 'accept');
    expect((await owner.get(`/records/${id}`)).metadata.creators).toHaveLength(10_000);
  });
});

describe('configs', () => {
  let community;
  beforeAll(async () => {
    community = await makeCommunity(server);
  });
  const rules = (...list) => ({ check_id: 'metadata', params: { rules: list } });
  const mistyped = {
    type: 'comparison',
    left: { type: 'field', path: 'metadata.title' },
    operator: '=',
    right: 'x',
  };

  test.each([
    [
      'a mistyped operator',
      rules({ id: 'a', checks: [mistyped] }),
      'params.rules.0.checks.0.operator',
      /not in/,
    ],
    ['an unknown check', { check_id: 'spelling' }, 'check_id', /file_formats/],
    ['an unknown severity', { ...OPEN_FORMATS, severity: 'fatal' }, 'severity', /warning/],
    [
      'an unknown scheme',
      { check_id: 'author-pids', params: { types: ['orchid'] } },
      'params.types.0',
      /orcid/,
    ],
    [
      'a repeated rule id',
      rules({ id: 'a', checks: [] }, { id: 'a', checks: [] }),
      'params.rules.1.id',
      /"a"/,
    ],
    [
      'a 501st rule',
      rules(...Array.from({ length: 501 }, (_, n) => ({ id: `r${n}`, checks: [] }))),
      'params.rules',
      /500/,
    ],
  ])('%s is refused when it is saved', async (_, config, field, hint) => {
    const { errors } = await community.owner.post(`/communities/${community.id}/checks`, config, 400);
    expect(errors).toMatchObject([{ field, messages: [expect.stringMatching(hint)] }]);
  });

  test.each([
    ['a path that records lack', requiring('right'), /metadata\.rights/],
    ['severity error without such a rule', requiring('rights', 'info', { severity: 'error' }), /error/],
    ['a rule without checks', rules({ id: 'a', checks: [] }), /checks/],
  ])('%s is saved with a warning', async (_, config, hint) => {
    expect((await community.addConfig(config)).warnings).toMatchObject([
      { messages: [expect.stringMatching(hint)] },
    ]);
  });

  test('are listed by order, refuse a stale If-Match, and keep their revisions when deleted', async () => {
    const {
      id,
      owner: manager,
      configs,
    } = await makeCommunity(server, [
      { check_id: 'file_formats', order: 2 },
      requiring('rights', 'error', { order: 1 }),
    ]);
    const [config] = configs;
    expect(await manager.get(`/communities/${id}/checks`)).toMatchObject([
      { order: 1 },
      { severity: 'info', enabled: true },
    ]);
    const stale = { 'if-match': (await manager.send('GET', config.links.self)).headers.get('etag') };
    await manager.expect(200, 'PUT', config.links.self, { ...config, severity: 'warn' }, stale);
    await manager.expect(412, 'PUT', config.links.self, config, stale);
    await manager.delete(config.links.self);
    await manager.get(config.links.self, 404);
    const revisions = await manager.get(config.links.revisions);
    expect(revisions.map(({ revision_id, severity }) => [revision_id, severity]).sort()).toEqual([
      [1, 'info'],
      [2, 'warning'],
    ]);
  });
});
