import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { failing, MockService, PASS } from '../support/services.js';
import { makeCommunity, submitted } from '../support/steps.js';
import { audited, ended, findingsOf, importRecords, startAudit } from './steps.js';

const server = useServer();
let service: MockService;
let community;
beforeEach(async () => {
  service = await new MockService().start();
  await service.register(server.admin);
  community = await makeCommunity(server, [service.config()]);
});
afterEach(() => service.stop());

test('a preview calls no service, an audit only on request, and a second audit reuses the answers', async () => {
  service.behaviour = ({ body }) =>
    ({ Good: { body: PASS }, Bad: { body: failing('No.') }, Odd: { body: 'nonsense' } })[
      body.record.metadata.title
    ];
  await importRecords(
    server,
    community,
    ['Good', 'Bad', 'Good', 'Odd', 'Bad'].map((title) => ({ title })),
  );
  const preview = await community.owner.post(
    `/communities/${community.id}/checks/actions/preview`,
    service.config(),
  );
  expect(preview.skipped).toMatch(/calls no outside service/);
  expect((await audited(community)).configs[0].skipped).toMatch(/background/);
  expect(service.calls).toEqual([]);

  const audit = await audited(community, { background: true });
  expect(audit).toMatchObject({ checked: 5, passed: 2, failed: 2, crashed: 1 });
  expect((await findingsOf(community, audit)).map(({ title }) => title).sort()).toEqual([
    'Bad',
    'Bad',
    'Odd',
  ]);
  const calls = service.calls.length;
  expect(await audited(community, { background: true })).toMatchObject({ passed: 2, failed: 2, crashed: 1 });
  expect(service.calls).toHaveLength(calls);
});

test("an audit that waits on a slow service holds up neither a submitter's check nor another audit", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  service.behaviour = async ({ body }) => {
    if (body.record.metadata.title === 'Old') await released;
    return { body: PASS };
  };
  await importRecords(server, community, Array(20).fill({ title: 'Old' }));
  const started = await startAudit(community, { background: true });
  await eventually(() => expect(service.calls).toHaveLength(3));
  await startAudit(community, { background: true }, 409);

  const owner = await server.user('Researcher');
  const { id } = await submitted(owner, community);
  await eventually(async () =>
    expect((await owner.get(`/records/${id}/draft/checks`)).summary.state).toBe('passed'),
  );
  expect((await audited(community)).checked).toBe(20);
  expect(service.calls).toHaveLength(4);

  release();
  expect(await ended(community, started)).toMatchObject({ checked: 20, passed: 20 });
  expect(service.calls).toHaveLength(21);
});

test('an audit ends in error, not with mixed results, when its background config changes', async () => {
  service.behaviour = () => ({ status: 202 });
  await importRecords(server, community, [{}]);
  const started = await startAudit(community, { background: true });
  await ended(community, started, 'running');
  await community.owner.put(community.configs[0].links.self, { severity: 'warning' });
  expect((await ended(community, started, 'error')).message).toMatch(/has been changed/);
});
