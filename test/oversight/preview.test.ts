import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import {
  accepted,
  amend,
  makeCommunity,
  makeDraft,
  recordBody,
  requiring,
  submitted,
} from '../support/steps.js';
import { importRecords, multiply } from './steps.js';

const server = useServer();
const preview = (community, body, status = 200) =>
  community.owner.post(`/communities/${community.slug}/checks/actions/preview`, body, status);

test('a preview counts the records that a rule would fail, up to 1,000, and stores nothing', async () => {
  const community = await makeCommunity(server);
  const [bare] = await importRecords(server, community, [{ title: 'Bare' }, { rights: [] }]);
  const stored = () =>
    query(
      server.databaseUrl,
      'SELECT (SELECT count(*) FROM check_config_revisions) AS configs, count(*) AS runs FROM check_runs',
    );
  const before = await stored();
  expect(await preview(community, requiring('rights'))).toMatchObject({
    warnings: [],
    required: true,
    total: 2,
    checked: 2,
    failed: 1,
    rules: [{ id: 'needs-rights', severity: 'error', failed: 1, examples: [{ id: bare, title: 'Bare' }] }],
  });
  await multiply(server, community, 599);
  const large = await preview(community, requiring('version', 'info'));
  expect(large).toMatchObject({ total: 1200, checked: 1000, failed: 0, rules: [{ failed: 1000 }] });
  expect(large.rules[0].examples).toHaveLength(5);
  expect(await stored()).toEqual(before);
});

test('faults and warnings are those of a save', async () => {
  const community = await makeCommunity(server);
  const faulty = requiring('rights', 'dire');
  expect(await preview(community, faulty, 400)).toEqual(
    await community.owner.post(`/communities/${community.id}/checks`, faulty, 400),
  );
  const { warnings } = await preview(community, requiring('right'));
  expect(warnings).toHaveLength(1);
  expect(warnings).toEqual((await community.addConfig(requiring('right'))).warnings);
  expect((await preview(community, { ...requiring('rights'), record: 7 }, 400)).errors[0].field).toBe(
    'record',
  );
});

test('one record is a document, or the id of a draft or record that the caller may read', async () => {
  const [community, other] = [await makeCommunity(server), await makeCommunity(server)];
  const owner = await server.user('Researcher');
  const on = (record, status = 200, where = community) =>
    preview(where, { ...requiring('rights'), record }, status);
  const outcome = async (record, where = community) => (await on(record, 200, where)).result.rules[0].outcome;

  expect((await on(recordBody())).result.diagnostics).toMatchObject([{ message: 'Give the rights.' }]);
  expect(await outcome((await submitted(owner, community, { rights: [] })).id)).toBe('passed');
  await on((await makeDraft(owner)).id, 403);
  await on('no-such-id', 404);

  const { id } = await accepted(owner, community);
  await owner.post(`/records/${id}/draft`, undefined, 201);
  await amend(owner, id, { rights: [] });
  expect([await outcome(id), await outcome(id, other)]).toEqual(['passed', 'failed']);
});

test('what cannot be tried on records is said to be skipped', async () => {
  const community = await makeCommunity(server);
  expect(
    (await preview(community, { check_id: 'required-approvals', params: { count: 1 } })).skipped,
  ).toMatch(/Approvals/);
  const forApplicants = requiring('title', 'error', { target_type: 'community' });
  expect((await preview(community, forApplicants)).skipped).toMatch(/judges communities/);
  expect((await preview(community, { ...forApplicants, record: {} })).result.diagnostics).toHaveLength(1);
});
