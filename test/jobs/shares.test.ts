import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Module } from '@nestjs/common';
import { Database, defineJob, Handles, InProcessJobs, JobRunner, Outbox, sql } from '#kernel';
import { MODULES } from '../../apps/api/src/application.js';
import { Runner } from '../../libs/checks/src/runs/runner.js';
import { LANES } from '../../libs/kernel/src/jobs/job-type.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { answersLater, useService } from '../support/services.js';
import { makeCommunity, requiring, submitted } from '../support/steps.js';

const SILENT = { IMPRIMATUR_LOG_LEVEL: 'silent' };
const service = useService(answersLater);

describe('in every lane', () => {
  const JOBS = ['checks', 'quick', 'mail', 'bulk'].map((lane) => defineJob(`test.${lane}`, lane));
  let begun;
  let work;
  let release;
  afterEach(() => release());

  @Injectable()
  class Handler {
    @Handles(JOBS[0])
    @Handles(JOBS[1])
    @Handles(JOBS[2])
    @Handles(JOBS[3])
    async handle({ communityId }) {
      begun.push(communityId);
      await work(communityId);
    }
  }

  @Module({ providers: [Handler] })
  class TestJobsModule {}

  const server = useServer({ modules: [...MODULES, TestJobsModule] });

  test.each(JOBS)("a community's jobs in $lane overtake another's that came first and hang", async (type) => {
    const add = (communityId, count) => server.app.get(Outbox).add(type, Array(count).fill({ communityId }));
    const held = new Promise((resolve) => (release = resolve));
    [begun, work] = [[], (communityId) => communityId === 'theirs' && held];
    await add('theirs', 40);
    await eventually(() => expect(begun).toHaveLength(LANES[type.lane].usual));
    await add('mine', 3);
    await eventually(() => expect(begun.slice(-3)).toEqual(['mine', 'mine', 'mine']));
    release();
    await server.settle();
    expect(begun).toHaveLength(43);
  });
});

describe('one job at a time', () => {
  const server = useServer({ env: SILENT });
  const ask = (statement) => query(server.databaseUrl, statement);
  const jobs = async (name) => (await server.admin.get(`/admin/jobs?q=${name}&sort=oldest`)).hits.hits;
  const run = ({ id }) => server.app.get(JobRunner).run(id);
  const statuses = () => ask('SELECT status FROM check_runs ORDER BY scope_id');
  let author;
  beforeAll(async () => {
    await server.app.get(InProcessJobs).beforeApplicationShutdown();
    await service.register(server.admin);
    author = await server.user('Author');
  });
  beforeEach(() => ask('DELETE FROM outbox WHERE NOT recurring; DELETE FROM check_runs'));
  afterEach(() => jest.restoreAllMocks());

  async function withOpenRequests(count) {
    const community = await makeCommunity(server);
    for (let made = 0; made < count; made++) await submitted(author, community);
    return community;
  }

  /** Runs `before` each time that a record's runs are settled. */
  function beforeSettling(before) {
    const { settle } = Runner.prototype;
    return jest.spyOn(Runner.prototype, 'settle').mockImplementation(async function (...given) {
      await before(...given);
      return settle.apply(this, given);
    });
  }

  test('a job counts against its community, and against the user behind it through other jobs', async () => {
    const community = await withOpenRequests(1);
    await community.addConfig(service.config());
    const theirs = { community_id: community.id, user_id: community.owner.id };
    expect(await jobs('refresh')).toMatchObject([theirs]);
    await run((await jobs('refresh'))[0]);
    await submitted(author, community);
    expect(await jobs('start-run')).toMatchObject([theirs, { ...theirs, user_id: author.id }]);

    await community.curator.post(`/communities/${community.id}/audits`, {}, 202);
    expect(await jobs('audit-batch')).toMatchObject([{ ...theirs, user_id: community.curator.id }]);
    expect(await jobs('end-stuck-runs')).toMatchObject([{ community_id: null, user_id: null }]);
  });

  test("many changes leave one refresh, and take away no other community's or one that has begun", async () => {
    const [restless, other] = [await withOpenRequests(0), await withOpenRequests(0)];
    await other.addConfig(requiring('version'));
    await restless.addConfig(requiring('version'));
    await server.app.get(Outbox).take((await jobs('refresh'))[1].id);
    for (let count = 0; count < 10; count++) await restless.addConfig(requiring('version'));
    expect(await jobs('refresh')).toMatchObject([
      { community_id: other.id },
      { community_id: restless.id, attempts: 1 },
      { community_id: restless.id, attempts: 0 },
    ]);
  });

  test('a refresh hands back its turn after a costly record, and goes on from there', async () => {
    const community = await withOpenRequests(3);
    await community.addConfig(requiring('version'));
    const settling = beforeSettling(() => settling.mock.calls.length === 1 && sleep(1100));
    await run((await jobs('refresh'))[0]);
    expect(await statuses()).toHaveLength(1);
    for (let job; ([job] = await jobs('refresh')), job;) await run(job);
    expect(await statuses()).toHaveLength(3);
    expect(settling).toHaveBeenCalledTimes(3);
  });

  test('a record that fails stops no other, and its failure shows until it is mended', async () => {
    const community = await withOpenRequests(3);
    await community.addConfig(requiring('version'));
    let broken;
    const settling = beforeSettling((scopeId) => {
      if (scopeId === (broken ??= scopeId)) throw new Error('Broken');
    });
    const others = async () => (await jobs('refresh')).filter(({ attempts }) => attempts === 0);
    for (let job; ([job] = await others()), job;) await run(job);
    expect(await statuses()).toHaveLength(2);
    const left = await jobs('refresh');
    expect(left).toMatchObject([{ payload: { only: broken }, last_error: 'Broken' }]);

    settling.mockRestore();
    await ask(`UPDATE outbox SET due = now() WHERE id = ${left[0].id}`);
    await run(left[0]);
    expect([(await statuses()).length, await jobs('refresh')]).toEqual([3, []]);
  });

  test('a record that fails keeps no other from timing out', async () => {
    const community = await makeCommunity(server, [service.config()]);
    for (let made = 0; made < 3; made++) await submitted(author, community);
    for (const job of await jobs('start-run')) await run(job);
    await ask(`UPDATE check_runs SET updated = now() - interval '2 hours'; UPDATE outbox SET due = now()`);
    const settling = beforeSettling(() => {
      if (settling.mock.calls.length === 1) throw new Error('Broken');
    });
    await run((await jobs('end-stuck-runs'))[0]);
    expect((await statuses()).map(({ status }) => status).sort()).toEqual(['error', 'error', 'running']);
    expect(await jobs('end-stuck-runs')).toMatchObject([{ last_error: 'Broken' }]);
  });

  test('finding the next jobs among 100,000 reads a few dozen rows', async () => {
    const [db, outbox] = [server.app.get(Database), server.app.get(Outbox)];
    await ask('ANALYZE outbox');
    await outbox.backlogs(['checks']);
    await ask(`
      INSERT INTO outbox (name, lane, community_id, payload, due, attempts, failed, created)
      SELECT 'test.checks', 'checks', CASE WHEN n = 100000 THEN 'mine' ELSE 'theirs' || n % 3 END, '{}', now(), 0, false, now()
      FROM generate_series(1, 100000) AS n`);
    await db.transaction(async () => {
      const rowsRead = async () => {
        const [{ rows }] = await db.query(sql`
          SELECT (seq_tup_read + idx_tup_fetch)::int AS rows FROM pg_stat_xact_user_tables WHERE relname = 'outbox'`);
        return rows;
      };
      const before = await rowsRead();
      const backlogs = await outbox.backlogs(['checks']);
      expect(backlogs.map(({ communityId, jobs }) => `${communityId} ${jobs.length}`).sort()).toEqual([
        'mine 1',
        'theirs0 8',
        'theirs1 8',
        'theirs2 8',
      ]);
      const read = (await rowsRead()) - before;
      expect(read).toBeGreaterThanOrEqual(25);
      expect(read).toBeLessThan(200);
    });
  });
});
