import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { query } from '../support/database.js';
import { createInstallation, pidFileOf, postmasterOf, until } from './installation.js';

let installation;
let dataDir;
beforeAll(() => {
  installation = createInstallation();
  dataDir = installation.newDataDir();
});
afterEach(() => installation.stopAll());
afterAll(() => installation.remove());

const stateOf = (pid) => spawnSync('ps', ['-o', 'state=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
const hasEnded = (pid) => ['', 'Z'].includes(stateOf(pid).slice(0, 1));

async function startAndWrite(table) {
  const server = installation.start(dataDir);
  await query(await server.url, `CREATE TABLE ${table} AS SELECT 'kept' AS text`);
  return server;
}

async function readAfterRestart(table, folder = dataDir) {
  return query(await installation.start(folder).url, `SELECT * FROM ${table}`);
}

async function kill(server) {
  server.child.kill('SIGKILL');
  await server.closed;
}

async function killWithPostgres(server) {
  const postmaster = postmasterOf(dataDir);
  await kill(server);
  process.kill(postmaster, 'SIGKILL');
  await until(() => hasEnded(postmaster));
}

function replacePid(pid) {
  fs.writeFileSync(pidFileOf(dataDir), fs.readFileSync(pidFileOf(dataDir), 'utf8').replace(/^\d+/, pid));
}

test('after a SIGKILL of the server, the next start takes over from the PostgreSQL left running', async () => {
  await kill(await startAndWrite('orphaned'));
  const orphan = postmasterOf(dataDir);
  expect(hasEnded(orphan)).toBe(false);

  expect(await readAfterRestart('orphaned')).toEqual([{ text: 'kept' }]);
  expect(hasEnded(orphan)).toBe(true);
});

test('after a SIGKILL of both, the next start recovers the data', async () => {
  await killWithPostgres(await startAndWrite('crashed'));
  expect(await readAfterRestart('crashed')).toEqual([{ text: 'kept' }]);
});

test.each([
  ['reused', 'echo $$; exec sleep 600', 'S'],
  ['zombie', 'sleep 0.2 & echo $!; exec sleep 600', 'Z'],
])(
  'a %s process id in the pid file neither blocks the start nor gets a signal',
  async (table, script, state) => {
    await killWithPostgres(await startAndWrite(table));
    // PostgreSQL itself only minds processes of its own user.
    const { uid, gid } = fs.statSync(pidFileOf(dataDir));
    const bystander = spawn('/bin/sh', ['-c', script], { uid, gid, cwd: '/' });
    try {
      const pid = parseInt(await once(bystander.stdout, 'data'));
      await until(() => stateOf(pid).startsWith(state));
      replacePid(pid);

      expect(await readAfterRestart(table)).toEqual([{ text: 'kept' }]);
      expect(hasEnded(bystander.pid)).toBe(false);
    } finally {
      bystander.kill();
    }
  },
);

test('a pid file that a power cut left empty is cleared', async () => {
  await killWithPostgres(await startAndWrite('emptied'));
  fs.writeFileSync(pidFileOf(dataDir), '');
  expect(await readAfterRestart('emptied')).toEqual([{ text: 'kept' }]);
});

test('a copy of a running data folder starts without stopping the original', async () => {
  const original = await startAndWrite('copied');
  const copy = installation.newDataDir();
  fs.cpSync(dataDir, copy, { recursive: true, filter: (path) => !fs.lstatSync(path).isSocket() });

  expect(await readAfterRestart('copied', copy)).toEqual([{ text: 'kept' }]);
  await expect(query(await original.url, 'DO $$ BEGIN END $$')).resolves.toEqual([]);
});

test.each([
  ['the server alone', 1],
  ['the server and initdb', -1],
])('a SIGKILL of %s during the first start leaves nothing half made', async (_, sign) => {
  const fresh = installation.newDataDir();
  const home = join(fresh, 'postgres');
  const unfinished = () => fs.readdirSync(home).filter((name) => name.startsWith('unfinished-'));
  const begun = (name) => fs.existsSync(join(home, name, 'cluster/global/pg_control'));
  const server = installation.start(fresh);
  await until(() => fs.existsSync(home) && unfinished().some(begun));
  process.kill(sign * server.child.pid, 'SIGKILL');
  await expect(server.url).rejects.toThrow('ended');
  expect(unfinished()).toHaveLength(1);

  expect(await query(await installation.start(fresh).url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
  expect(unfinished()).toEqual([]);
});
