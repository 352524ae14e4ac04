import { Injectable, Module } from '@nestjs/common';
import { backoffMs, Database, defineJob, GiveUp, Handles, JobRunner, Outbox, sql } from '#kernel';
import { MODULES } from '../../apps/api/src/application.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';

const CHECK = defineJob('test.check', 'checks', { attempts: 10 });
const BULK = defineJob('test.bulk', 'bulk');
const HOUR_MS = 3_600_000;

let calls;
let work;

@Injectable()
class Handlers {
  @Handles(CHECK)
  async check({ name }, { number }) {
    calls.push(`${name} ${number}`);
    await work(name);
  }

  @Handles(BULK)
  bulk(payload, attempt) {
    return this.check(payload, attempt);
  }
}

@Module({ providers: [Handlers] })
class TestJobsModule {}

const server = useServer({ modules: [...MODULES, TestJobsModule], env: { IMPRIMATUR_LOG_LEVEL: 'silent' } });
const run = (statement) => query(server.databaseUrl, statement);
const jobs = () => run('SELECT *, extract(epoch FROM due - now())::float AS wait FROM outbox ORDER BY id');
const jobsBecome = (expected) => eventually(async () => expect(await jobs()).toMatchObject(expected));
const add = (type, name, delayMs?) => server.app.get(Outbox).add(type, [{ name }], delayMs);
const transaction = (body) => server.app.get(Database).transaction(body);
const failWith = (error) => (work = () => Promise.reject(error));

/** Jobs whose name starts so go on until the function returned is called. */
function hold(prefix) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  work = (name) => (name.startsWith(prefix) ? held : undefined);
  return release;
}

beforeEach(async () => {
  await run('DELETE FROM outbox');
  calls = [];
  work = () => undefined;
});

test('a job exists only if its transaction commits', async () => {
  const vetoed = transaction(async () => {
    await add(CHECK, 'vetoed');
    throw new Error('Veto');
  });
  await expect(vetoed).rejects.toThrow('Veto');
  await transaction(async () => {
    await add(CHECK, 'committed');
    expect(await jobs()).toEqual([]);
  });
  await server.settle();
  expect(calls).toEqual(['committed 1']);
});

test('a job without a handler is refused at once', async () => {
  await expect(add(defineJob('test.orphan', 'quick'), 'a')).rejects.toThrow('"test.orphan" has no handler');
});

test('a job stays until it is done, and nobody else takes it meanwhile', async () => {
  const release = hold('slow');
  await add(CHECK, 'slow');
  await eventually(() => expect(calls).toEqual(['slow 1']));
  const [{ id }] = await jobs();
  expect(await server.app.get(Outbox).take(id)).toBeUndefined();
  release();
  await jobsBecome([]);
  expect(calls).toEqual(['slow 1']);
});

test('a job that fails is tried again by itself', async () => {
  work = () => (calls.length === 1 ? Promise.reject(new Error('Not yet')) : undefined);
  await add(CHECK, 'flaky');
  await jobsBecome([]);
  expect(calls).toEqual(['flaky 1', 'flaky 2']);
});

test('the wait doubles with each failure, up to ten minutes', async () => {
  expect([1, 2, 3, 10, 11, 2000].map(backoffMs)).toEqual([1000, 2000, 4000, 512_000, 600_000, 600_000]);
  failWith(new Error('Not yet'));
  await add(CHECK, 'flaky', HOUR_MS);
  await run('UPDATE outbox SET attempts = 8, due = now()');
  await jobsBecome([{ attempts: 9, failed: false, last_error: 'Not yet' }]);
  const [{ wait }] = await jobs();
  expect(wait).toBeGreaterThan(128);
  expect(wait).toBeLessThanOrEqual(256);
});

test.each([
  ['gives up', new GiveUp('Never'), 1],
  ['fails its last attempt', new Error('Never'), 10],
])('a job that %s is kept as failed and not run again', async (_how, error, attempts) => {
  failWith(error);
  await add(CHECK, 'doomed', HOUR_MS);
  await run(`UPDATE outbox SET attempts = ${attempts - 1}, due = now()`);
  await jobsBecome([{ attempts, failed: true, last_error: 'Never', payload: { name: 'doomed' } }]);
  await server.app.get(JobRunner).run((await jobs())[0].id);
  expect(calls).toEqual([`doomed ${attempts}`]);
});

test('the job of a taker that died comes due again, and that taker has no more say', async () => {
  const outbox = server.app.get(Outbox);
  const release = hold('orphaned');
  await add(CHECK, 'orphaned', HOUR_MS);
  const [{ id }] = await jobs();
  // In one transaction, so that the server's own runner never finds it due.
  const taken = await transaction(async () => {
    await server.app.get(Database).query(sql`UPDATE outbox SET due = now()`);
    return outbox.take(id);
  });
  expect((await jobs())[0].wait).toBeLessThanOrEqual(15);

  await run('UPDATE outbox SET due = now()');
  await eventually(() => expect(calls).toEqual(['orphaned 2']));
  await outbox.fail(taken, 'A late word');
  expect(await jobs()).toMatchObject([{ failed: false, last_error: null }]);
  release();
  await jobsBecome([]);
});

test('a busy bulk lane does not hold up checks', async () => {
  const release = hold('bulk');
  await add(BULK, 'bulk-a');
  await add(BULK, 'bulk-b');
  await eventually(() => expect(calls).toEqual(['bulk-a 1']));
  await add(CHECK, 'check');
  await eventually(() => expect(calls).toEqual(['bulk-a 1', 'check 1']));
  release();
  await jobsBecome([]);
  expect(calls).toEqual(['bulk-a 1', 'check 1', 'bulk-b 1']);
});
