import { existsSync, readFileSync } from 'node:fs';
import { RecordQueries } from '#contracts';
import { InProcessJobs, JobRunner } from '#kernel';
import { AuditBatches } from '../../libs/checks/src/application/audit-batches.js';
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
