import { Injectable, Module } from '@nestjs/common';
import { defineJob, GiveUp, Handles, Outbox } from '#kernel';
import { MODULES } from '../../apps/api/src/application.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';

const JOB = defineJob('test.fragile', 'mail', { attempts: 1 });
let work;

@Injectable()
class Handler {
  @Handles(JOB)
  async handle() {
    await work();
  }
}

@Module({ providers: [Handler] })
class TestJobsModule {}

const server = useServer({ modules: [...MODULES, TestJobsModule], env: { IMPRIMATUR_LOG_LEVEL: 'silent' } });
const add = (delayMs?: number) => server.app.get(Outbox).add(JOB, [{ to: 'Ada' }], delayMs);
const jobs = async (filter: string) => (await server.admin.get(`/admin/jobs?${filter}`)).hits.hits;

async function metric(series: string) {
  const lines = (await server.admin.get('/admin/metrics')).split('\n');
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
}

test('a failed job is listed, counted and retried', async () => {
  work = () => Promise.reject(new GiveUp('No such mailbox.'));
  await add();
  await add(3_600_000);
  await server.settle();
  const failed = await jobs('failed=true');
  expect(failed).toMatchObject([
    { name: 'test.fragile', payload: { to: 'Ada' }, attempts: 1, last_error: 'No such mailbox.', due: null },
  ]);
  expect(await jobs('q=MAILBOX')).toEqual(failed);
  expect(await metric('imprimatur_outbox_failed_jobs{lane="mail"}')).toBe(1);
  expect(await metric('imprimatur_outbox_failed_jobs{lane="bulk"}')).toBe(0);

  const [waiting] = await jobs('failed=false&lane=mail');
  expect(waiting.links).toEqual({});
  await server.admin.post(`/admin/jobs/${waiting.id}/actions/retry`, undefined, 409);

  work = jest.fn();
  expect(await server.admin.post(failed[0].links.retry)).toMatchObject({ failed: false, attempts: 0 });
  await server.settle();
  expect(work).toHaveBeenCalledTimes(1);
  expect(await jobs('lane=mail')).toEqual([waiting]);
  await server.admin.post(failed[0].links.retry, undefined, 404);
});

test('metrics tell the depth and the age of a backlog', async () => {
  await query(server.databaseUrl, `DELETE FROM outbox WHERE lane = 'mail'`);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  work = () => held;
  for (let count = 0; count < 3; count++) await add(-600_000);
  await eventually(async () => expect(await metric('imprimatur_outbox_due_jobs{lane="mail"}')).toBe(1));
  expect(await metric('imprimatur_outbox_jobs{lane="mail"}')).toBe(3);
  expect(await metric('imprimatur_outbox_oldest_due_seconds{lane="mail"}')).toBeGreaterThanOrEqual(600);
  release();
  await server.settle();
  expect(await metric('imprimatur_outbox_oldest_due_seconds{lane="mail"}')).toBe(0);
});

test('metrics count requests by pattern, and describe the process', async () => {
  for (const path of ['/records/one', '/records/two', '/nowhere']) await server.anonymous.get(path, 404);
  const requests = (route) =>
    metric(`imprimatur_http_requests_total{method="GET",route="${route}",status="404"}`);
  expect(await requests('/api/records/:id')).toBe(2);
  expect(await requests('unknown')).toBe(1);
  expect(await metric('process_resident_memory_bytes')).toBeGreaterThan(0);
});

test('without Redis the queue board says why it has nothing', async () => {
  expect((await server.admin.get('/admin/queues', 404)).message).toContain('REDIS_URL is not set');
});
