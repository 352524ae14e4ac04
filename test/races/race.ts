import pg from 'pg';
import { runJobs } from '../model/run-jobs.js';
import type { Answer, Client } from '../support/client.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { TestServer } from '../support/server.js';

type Call = () => Promise<Answer>;
export type Order = 'as listed' | 'reversed' | 'left to chance';

/** Both forced orders, then several tries with neither. */
export const ORDERS: Order[] = ['as listed', 'reversed', ...Array(3).fill('left to chance')];

const CONTESTED_TABLES = 'drafts, records, record_communities, requests, communities, check_configs';
const HERE = 'datname = current_database()';

/** A server that must have met no deadlock and failed no job by the time its tests end. */
export function useRaceServer() {
  const server = new TestServer();
  beforeAll(() => server.start());
  afterAll(async () => {
    const ask = (statement: string) => query(server.databaseUrl, statement);
    try {
      await runJobs(server);
      expect(await ask('SELECT name, last_error FROM outbox WHERE last_error IS NOT NULL')).toEqual([]);
      // A connection may keep its statistics to itself until it ends.
      server.app.getHttpServer().closeAllConnections();
      await server.app.close();
      server.app = undefined;
      const others = `SELECT pid FROM pg_stat_activity
        WHERE ${HERE} AND backend_type = 'client backend' AND pid <> pg_backend_pid()`;
      await eventually(async () => expect(await ask(others)).toEqual([]));
      expect(await ask(`SELECT deadlocks::int FROM pg_stat_database WHERE ${HERE}`)).toEqual([
        { deadlocks: 0 },
      ]);
    } finally {
      await server.stop();
    }
  });
  return server;
}

/**
 * Stops every use case at its first write. By then it has taken its locks and made its decision, so a rival that is
 * not made to wait for it decides on facts that are about to change.
 */
export const AT_FIRST_WRITE = `LOCK TABLE ${CONTESTED_TABLES} IN SHARE MODE`;

/** For a leader that is refused before it writes: the calls queue for the record's lock, and get it in turn. */
export const atLockOf = (parentId: string) =>
  `SELECT pg_advisory_xact_lock(hashtextextended(${pg.escapeLiteral(`subject:${parentId}`)}, 0))`;

/** Holds the lock that `barrier` takes while `start` runs. */
export async function holding(
  server: TestServer,
  barrier: string,
  start: (untilWaiting: (count: number) => Promise<void>) => Promise<void>,
) {
  await runJobs(server);
  const connection = new pg.Client(server.databaseUrl);
  await connection.connect();
  const waiting = `SELECT pid FROM pg_locks WHERE NOT granted AND database = (SELECT oid FROM pg_database WHERE ${HERE})`;
  try {
    await connection.query(`BEGIN; ${barrier}`);
    await start((count) =>
      eventually(async () =>
        expect((await connection.query(waiting)).rowCount).toBeGreaterThanOrEqual(count),
      ),
    );
  } finally {
    await connection.end();
  }
}

/** Runs two calls so that they overlap, and gives their answers as listed once the jobs are done. */
export async function race(server: TestServer, order: Order, calls: [Call, Call], barrier = AT_FIRST_WRITE) {
  const answers: Promise<Answer>[] = [];
  if (order === 'left to chance') answers.push(...calls.map((call) => call()));
  else {
    const [leader, follower] = order === 'as listed' ? [0, 1] : [1, 0];
    await holding(server, barrier, async (untilWaiting) => {
      answers[leader] = calls[leader]();
      await untilWaiting(1);
      answers[follower] = calls[follower]();
      await untilWaiting(2);
    });
  }
  const settled = await Promise.all(answers);
  await runJobs(server);
  return settled;
}

/** `outcome` is what one of the calls after the other gives; in a forced order, that order's. */
export function expectSerial(order: Order, outcome: object, asListed: object, reversed: object) {
  if (order === 'left to chance') expect([asListed, reversed]).toContainEqual(outcome);
  else expect(outcome).toEqual(order === 'as listed' ? asListed : reversed);
}

export const statusesOf = (answers: Answer[]) => answers.map(({ status }) => status);

export const accepting = (curator: Client, request: { id: string }) => () =>
  curator.send('POST', `/requests/${request.id}/actions/accept`);

export const publishing = (owner: Client, id: string) => () =>
  owner.send('POST', `/records/${id}/draft/actions/publish`);

/** The published record, or null if there is none. */
export async function publishedAs(owner: Client, id: string) {
  const { status, body } = await owner.send('GET', `/records/${id}`);
  expect([200, 404]).toContain(status);
  return status === 200 ? body : null;
}

export async function communitiesOf(owner: Client, id: string) {
  const record = await publishedAs(owner, id);
  return record && (record.parent.communities.ids ?? []).toSorted();
}

export async function stateOf(owner: Client, request: { id: string }) {
  return (await owner.get(`/requests/${request.id}`)).status;
}
