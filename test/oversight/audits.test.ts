import { existsSync, readFileSync } from 'node:fs';
import { RecordQueries } from '#contracts';
import { InProcessJobs, JobRunner } from '#kernel';
import { AuditBatches } from '../../libs/checks/src/audits/audit-batches.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { accepted, amend, makeCommunity, publish, requiring } from '../support/steps.js';
import {
  adopt,
  audited,
  ended,
  findingsOf,
  importDocuments,
  importRecords,
  multiply,
  PARENT,
  perRule,
  startAudit,
} from './steps.js';

const server = useServer();
afterEach(() => jest.restoreAllMocks());

test('an audit counts records per rule at any level, and as failed those with a warning or an error', async () => {
  const community = await makeCommunity(server, [
    requiring('rights'),
    requiring('version', 'info'),
    requiring('title'),
    requiring('publisher', 'error', { enabled: false }),
    { check_id: 'author-pids', params: { types: ['orcid'] }, severity: 'info' },
    { check_id: 'required-approvals', params: { count: 1 } },
  ]);
  const creators = ['A', 'B'].map((family_name) => ({ person_or_org: { type: 'personal', family_name } }));
  const [bare] = await importRecords(server, community, [
    { creators },
    { rights: [] },
    { rights: [], version: '1' },
  ]);
  const audit = await audited(community);

  expect(audit).toMatchObject({ total: 3, checked: 3, failed: 1, passed: 2, crashed: 0 });
  expect(perRule(audit)).toEqual({
    'needs-rights': 1,
    'needs-version': 2,
    'needs-title': 0,
    'author-pids': 3,
  });
  expect(audit.configs.filter(({ skipped }) => skipped)).toMatchObject([{ check_id: 'required-approvals' }]);
  expect(await findingsOf(community, audit)).toHaveLength(7);
  expect(await findingsOf(community, audit, '?rule=needs-rights')).toEqual([
    {
      id: bare,
      title: 'Tide gauge readings',
      revision_id: expect.any(Number),
      config_id: community.configs[0].id,
      check_id: 'metadata',
      rule_id: 'needs-rights',
      severity: 'error',
      field: 'metadata.rights',
      message: 'Give the rights.',
      values: [{ path: 'metadata.rights', value: null, missing: true }],
    },
  ]);
  expect((await community.curator.get(`/communities/${community.slug}/audits`)).hits.hits).toEqual([audit]);
  await community.curator.post(`${audit.links.self}/actions/cancel`, undefined, 409);
  for (const wrong of ['rule=typo', 'format=xml', 'rule=a&rule=b'])
    await community.curator.get(`${audit.links.report}?${wrong}`, 400);
  await startAudit(community, { backgrund: true }, 400);
  const other = await makeCommunity(server);
  await other.curator.get(`/communities/${other.id}/audits/${audit.id}`, 404);
  expect(await audited(other)).toMatchObject({ total: 0, checked: 0, rules: [] });
});

test('only the latest published version is judged', async () => {
  const community = await makeCommunity(server, [requiring('version', 'warning')]);
  const owner = await server.user('Researcher');
  const { id } = await accepted(owner, community);
  const next = await owner.post(`/records/${id}/versions`, undefined, 201);
  await amend(owner, next.id, { version: '2', publication_date: '2025' });
  expect(await audited(community)).toMatchObject({ checked: 1, failed: 1 });
  await publish(owner, next.id);
  expect(await audited(community)).toMatchObject({ checked: 1, failed: 0 });
});

test("the parent's configs apply, and the instance's do not", async () => {
  const parent = await makeCommunity(server, [requiring('rights'), requiring('subjects', 'warning')], PARENT);
  const child = await makeCommunity(server, [requiring('version')]);
  await adopt(parent, child);
  await importRecords(server, child, [{}]);
  const instance = await server.admin.post('/admin/checks', requiring('publisher'), 201);
  expect(perRule(await audited(child))).toEqual({
    'needs-rights': 1,
    'needs-subjects': 1,
    'needs-version': 1,
  });
  expect(perRule(await audited(parent))).toEqual({ 'needs-rights': 1, 'needs-subjects': 1 });
  await server.admin.delete(instance.links.self);
});

test('of a restricted parent, an audit tells only the errors and not its id', async () => {
  const parent = await makeCommunity(server, [requiring('rights'), requiring('subjects', 'warning')], PARENT);
  const child = await makeCommunity(server);
  await adopt(parent, child);
  const settings = await parent.owner.get(`/communities/${parent.id}`);
  await parent.owner.put(settings.links.self, { ...settings, access: { visibility: 'restricted' } });
  await importDocuments(server, child, [{ metadata: {}, access: { record: 'restricted' } }]);
  const audit = await audited(child);
  expect(perRule(audit)).toEqual({ 'needs-rights': 1 });
  expect(JSON.stringify([audit, await findingsOf(child, audit)])).not.toContain(parent.id);
});

test('the CSV report holds no formula, and is chosen by format or by Accept', async () => {
  const community = await makeCommunity(server, [requiring('rights')]);
  const [id] = await importRecords(server, community, [{ title: '\t=SUM(A1);@x\n"y"' }]);
  const { links } = await audited(community);
  const { body, headers } = await community.curator.send('GET', links.report, undefined, {
    accept: 'text/csv',
  });
  expect(headers.get('content-type')).toMatch(/^text\/csv/);
  expect(body.split('\n')).toEqual([
    'id,title,revision_id,config_id,check_id,rule_id,severity,field,message,values',
    expect.stringContaining(`${id},"'=SUM(A1);@x ""y""",`),
    '',
  ]);
  expect(await community.curator.get(`${links.report}?format=csv`)).toBe(body);
});

test('a check that crashes is counted and reported, and passes nobody', async () => {
  const community = await makeCommunity(server, [requiring('title')]);
  await importRecords(server, community, [{}, {}]);
  const [{ id }] = community.configs;
  // As when the plugin that brought the check has been taken away.
  await query(
    server.databaseUrl,
    `INSERT INTO check_config_revisions SELECT config_id, 2, community_id, (settings::jsonb || '{"check_id": "gone"}')::json,
      warnings, required, author_id, created FROM check_config_revisions WHERE config_id = '${id}';
    UPDATE check_configs SET revision = 2 WHERE id = '${id}'`,
  );
  const audit = await audited(community);
  expect(audit).toMatchObject({ checked: 2, crashed: 2, passed: 0, failed: 0 });
  const crash = { rule_id: null, message: expect.stringMatching(/crashed.*"gone" is not installed/) };
  expect(await findingsOf(community, audit)).toMatchObject([crash, crash]);
});

test('old audits and those of a deleted community are cleaned up with their findings', async () => {
  const [kept, deleted] = [
    await makeCommunity(server, [requiring('rights')]),
    await makeCommunity(server, [requiring('rights')]),
  ];
  for (const community of [kept, deleted]) await importRecords(server, community, [{}]);
  const [old, recent, orphan] = [await audited(kept), await audited(kept), await audited(deleted)];
  await query(
    server.databaseUrl,
    `UPDATE check_audits SET updated = now() - interval '91 days' WHERE id = '${old.id}'`,
  );
  await deleted.owner.delete(`/communities/${deleted.id}`);
  await server.runScheduled('checks.trim-audits');
  const left = await query(
    server.databaseUrl,
    `SELECT audit_id FROM check_audit_pages WHERE audit_id IN ('${old.id}', '${recent.id}', '${orphan.id}')`,
  );
  expect(left).toEqual([{ audit_id: recent.id }]);
  await kept.curator.get(old.links.self, 404);
});

(existsSync('../shared/records') ? test : test.skip)(
  '111 real records fail the same rules as in invenio-checks',
  async () => {
    const shared = (path) => readFileSync(`../shared/${path}`, 'utf8');
    const linesOf = (path) =>
      shared(path)
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    const [records, verdicts] = [linesOf('records/inveniordm.jsonl'), linesOf('records/verdicts.jsonl')];
    const sets = ['funder-policy', 'invenio-example', 'invenio-multilingual'];
    const configs = sets.map((set) => ({
      check_id: 'metadata',
      params: JSON.parse(shared(`rules/${set}.json`)),
    }));
    const community = await makeCommunity(server, configs);
    const ids = await importDocuments(server, community, records);
    const audit = await audited(community);
    expect(audit).toMatchObject({ total: 111, checked: 111, crashed: 0 });

    // These lines have no `access` and so become public, which brings a rule on software licences into play.
    const madePublic = {
      'funder-policy': [6, 98],
      'invenio-example': [5, 6, 98],
      'invenio-multilingual': [],
    };
    for (const [index, set] of sets.entries()) {
      const comparable = (found) =>
        found.filter((id) => !madePublic[set].includes(ids.indexOf(id) + 1)).sort();
      const rules = audit.rules.filter(({ config_id }) => config_id === community.configs[index].id);
      expect(rules.map(({ id }) => id)).toEqual(configs[index].params.rules.map(({ id }) => id));
      for (const { id, failed, links } of rules) {
        const found = (await community.curator.get(`${links.records}&size=200`)).hits.hits.map(
          (hit) => hit.id,
        );
        expect(found).toHaveLength(failed);
        expect([set, id, comparable(found)]).toEqual([
          set,
          id,
          comparable(ids.filter((_, line) => verdicts[line][set].includes(id))),
        ]);
      }
    }
  },
);

describe('an audit of several batches, with its jobs run by hand', () => {
  const manual = useServer();
  let community;
  const jobs = () =>
    query(manual.databaseUrl, `SELECT id, payload FROM outbox WHERE name = 'checks.audit-batch'`);
  const work = (payload, number = 1) =>
    manual.app.get(AuditBatches).work(payload, { number, signal: new AbortController().signal });
  async function drain() {
    for (let due = await jobs(); due.length > 0; due = await jobs())
      await manual.app.get(JobRunner).run(due[0].id);
  }
  beforeAll(async () => {
    community = await makeCommunity(manual, [requiring('rights')]);
    await importRecords(manual, community, [{ title: 'Waves' }, { title: 'Salt' }, { rights: [] }]);
    await multiply(manual, community, 3499);
    await manual.app.get(InProcessJobs).beforeApplicationShutdown();
  });
  afterEach(drain);

  test('counts nothing twice when jobs are repeated, and keeps to the revisions that it started with', async () => {
    const started = await startAudit(community);
    expect(started).toMatchObject({ status: 'pending', total: 10_500, checked: 0 });
    const [{ payload }] = await jobs();
    await Promise.all([work(payload), work(payload)]);
    await work(payload);
    expect((await jobs()).map((job) => job.payload.batch).sort()).toEqual([0, 1]);
    expect((await community.curator.get(started.links.self)).status).toBe('running');

    const [config] = community.configs;
    await community.owner.put(config.links.self, requiring('title'));
    await drain();
    await community.owner.put(config.links.self, requiring('rights'));
    const audit = await ended(community, started);
    expect(audit).toMatchObject({
      total: 10_500,
      checked: 10_500,
      failed: 7000,
      configs: [{ revision_id: 1 }],
    });
    const reported = (await findingsOf(community, audit)).map(({ id }) => id);
    expect([reported.length, new Set(reported).size]).toEqual([7000, 7000]);

    const paged = [];
    for (let next = `${audit.rules[0].links.records}&size=900`; next;) {
      const { hits, links } = await community.curator.get(next);
      paged.push(...hits.hits.map(({ id }) => id));
      next = links.next;
    }
    expect(paged).toEqual(reported);
    expect((await community.curator.get(`${audit.rules[0].links.records}&q=salt`)).hits.total).toBe(3500);
  });

  test('stops where it is cancelled, and keeps what it has found', async () => {
    const started = await startAudit(community);
    await work((await jobs())[0].payload);
    const cancelled = await community.curator.post(started.links.cancel);
    await drain();
    expect(await ended(community, started, 'cancelled')).toEqual(cancelled);
    expect(cancelled.checked).toBeLessThan(10_500);
    expect(await findingsOf(community, cancelled)).toHaveLength(cancelled.failed);
  });

  test('is tried again after a failure, and in the end says why it gave up', async () => {
    const started = await startAudit(community);
    const [{ payload }] = await jobs();
    jest.spyOn(manual.app.get(RecordQueries), 'latestIn').mockRejectedValue(new Error('The disk is full.'));
    await expect(work(payload)).rejects.toThrow('The disk is full.');
    await ended(community, started, 'pending');
    await work(payload, 6);
    expect((await ended(community, started, 'error')).message).toBe('The disk is full.');
  });
});
