import * as fs from 'node:fs';
import { join } from 'node:path';
import { defaultDataDir, startEmbeddedPostgres } from '#postgres';
import { query } from '../support/database.js';
import { createInstallation, modeOf, pidFileOf, until } from './installation.js';

const isRoot = process.getuid() === 0;
const testAsRoot = isRoot ? test : test.skip;
const NOBODY = { uid: 65534, gid: 65534 };

let installation;
beforeAll(() => {
  installation = createInstallation();
});
afterEach(() => installation.stopAll());
afterAll(() => installation.remove());

test('it serves UTF-8 on loopback behind a private password, and keeps data across a restart', async () => {
  const dataDir = join(installation.newDataDir(), "a new folder's näme", 'long'.repeat(30));
  const first = await startEmbeddedPostgres(dataDir);
  try {
    const [facts] = await query(
      first.url,
      `SELECT current_setting('server_encoding') AS encoding, current_setting('listen_addresses') AS host,
        current_setting('fsync') AS fsync, to_tsvector('simple', 'ÉCOLE')::text AS words`,
    );
    expect(facts).toEqual({ encoding: 'UTF8', host: '127.0.0.1', fsync: 'on', words: "'école':1" });
    expect(modeOf(join(dataDir, 'postgres/password'))).toBe(0o600);
    const guess = Object.assign(new URL(first.url), { password: 'postgres' }).href;
    await expect(query(guess, 'SELECT 1')).rejects.toThrow('password authentication failed');
    await query(first.url, "CREATE TABLE notes AS SELECT 'kept' AS text");
  } finally {
    await Promise.all([first.stop(), first.stop()]);
  }
  expect(fs.existsSync(pidFileOf(dataDir))).toBe(false);

  const second = await installation.start(dataDir).url;
  expect(await query(second, 'SELECT * FROM notes')).toEqual([{ text: 'kept' }]);
});

test('it starts under umask 077 below a private folder, and opens no folder to others', async () => {
  const dataDir = installation.newDataDir();
  const server = installation.start(dataDir, { umask: 0o077 });

  // PL/pgSQL is a shared library, so this also shows that the installation is within reach.
  await query(await server.url, 'DO $$ BEGIN END $$');
  expect([installation.root, dataDir].map(modeOf)).toEqual([0o700, 0o700]);
});

test('Ctrl-C leaves the database up until the server stops it', async () => {
  const dataDir = installation.newDataDir();
  const server = installation.start(dataDir);
  const url = await server.url;
  let draining = false;
  server.child.stdout.once('data', () => (draining = true));

  process.kill(-server.child.pid, 'SIGINT');
  await until(() => draining);
  expect(await query(url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);

  await server.stop();
  expect(fs.existsSync(pidFileOf(dataDir))).toBe(false);
});

test('only one of several servers gets a data folder, and it is left undisturbed', async () => {
  const dataDir = installation.newDataDir();
  const results = await Promise.allSettled([1, 2, 3].map(() => installation.start(dataDir).url));
  const urls = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  expect(urls).toHaveLength(1);

  await expect(startEmbeddedPostgres(dataDir)).rejects.toThrow(
    `Another Imprimatur is already running with the data folder ${dataDir}`,
  );
  expect(await query(urls[0], 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
});

test('a data folder of another major version is refused, untouched and unlocked', async () => {
  const dataDir = installation.newDataDir();
  const cluster = join(dataDir, 'postgres/cluster');
  fs.mkdirSync(cluster, { recursive: true });
  fs.writeFileSync(join(cluster, 'PG_VERSION'), '16\n');

  await expect(startEmbeddedPostgres(dataDir)).rejects.toThrow(/made by PostgreSQL 16, .* PostgreSQL 18/);
  expect(fs.readdirSync(cluster)).toEqual(['PG_VERSION']);
  expect(fs.readdirSync(join(dataDir, 'postgres'))).toEqual(['cluster']);
});

test('a file in place of the data folder is refused with the way out', async () => {
  const file = join(installation.newDataDir(), 'file');
  fs.writeFileSync(file, '');
  await expect(startEmbeddedPostgres(file)).rejects.toThrow(/Cannot use .*file as .*IMPRIMATUR_DATA_DIR/);
});

test("the default data folder is the user's own, and for root outside its home", () => {
  const getuid = jest.spyOn(process, 'getuid').mockReturnValueOnce(0).mockReturnValueOnce(1000);
  const [forRoot, forUser] = [defaultDataDir(), defaultDataDir()];
  getuid.mockRestore();
  expect(forRoot).toBe('/var/lib/imprimatur');
  expect(forUser).toMatch(/^\/.*\/imprimatur$/);
  expect(forUser).not.toBe(forRoot);
});

testAsRoot('root falls back to nobody, and keeps its data when a postgres user comes or goes', async () => {
  const dataDir = installation.newDataDir();
  const first = installation.start(dataDir, { env: { PATH: installation.pathWithUsers('nobody') } });
  await query(await first.url, "CREATE TABLE notes AS SELECT 'kept' AS text");
  expect(fs.statSync(pidFileOf(dataDir)).uid).toBe(NOBODY.uid);
  const copyOfBinaries = fs.readlinkSync(join(dataDir, 'postgres/binaries'));
  await first.stop();
  expect(fs.existsSync(copyOfBinaries)).toBe(false);

  expect(await query(await installation.start(dataDir).url, 'SELECT * FROM notes')).toEqual([
    { text: 'kept' },
  ]);
});

testAsRoot('root with no unprivileged user is told what to do', async () => {
  const server = installation.start(installation.newDataDir(), {
    env: { PATH: installation.pathWithUsers() },
  });
  await expect(server.url).rejects.toThrow('Start Imprimatur as a normal user, or set DATABASE_URL');
});

testAsRoot('a normal user can start it from an installation that is read-only to them', async () => {
  const shared = createInstallation();
  try {
    const [dataDir, node] = [shared.newDataDir(), join(shared.root, 'node')];
    // Root's own Node may lie below its private home.
    fs.copyFileSync(process.execPath, node);
    shared.openToEveryone();
    fs.chownSync(dataDir, NOBODY.uid, NOBODY.gid);
    const url = await shared.start(dataDir, { ...NOBODY, node, env: {} }).url;
    expect(await query(url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
  } finally {
    await shared.stopAll();
    shared.remove();
  }
});
