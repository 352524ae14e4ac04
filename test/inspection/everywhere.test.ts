import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readDeposit } from '#sources';
import { fromJsonLines, workspace } from '../cli/command.js';
import { createDatabase } from '../support/database.js';
import { describeWithRedis, useRedis } from '../support/redis.js';
import { askReview, makeCommunity, upload } from '../support/steps.js';
import { Instance } from '../workers/instance.js';

const MESSY = resolve('examples/messy-dataset');
const { run, folder } = workspace();

async function onTheCommandLine(args: string[], options?) {
  const { stdout } = await run(['check', '--policy', 'dataset', '--format', 'jsonl', ...args], options);
  return essence(fromJsonLines(stdout)[0].diagnostics);
}

const essence = (diagnostics) =>
  diagnostics.map(({ rule_id, severity, error_path, message }) => [rule_id, severity, error_path, message]);

async function expectTheSameFindings(instance: Instance) {
  const { configs } = (await instance.anonymous.get('/checks/policies')).find(({ id }) => id === 'dataset');
  const community = await makeCommunity(instance, configs);
  const owner = await instance.user('Researcher');
  const { record } = await readDeposit(MESSY, undefined, { exclude: [], remark: () => undefined });
  const { id } = await owner.post('/records', record, 201);
  await askReview(owner, id, community.id);
  for (const key of readdirSync(MESSY).reverse())
    await upload(owner, id, key, readFileSync(join(MESSY, key)));
  await instance.settle();

  const expected = await onTheCommandLine(['--files', MESSY]);
  expect(new Set(expected.map(([rule]) => rule)).size).toBeGreaterThanOrEqual(10);
  const { hits } = await owner.get(`/records/${id}/draft/checks`);
  expect(essence(hits.flatMap(({ result }) => result.diagnostics))).toEqual(expected);
  const env = { IMPRIMATUR_REPOSITORY_TOKEN: owner.token };
  expect(await onTheCommandLine(['--download', `${instance.url}/uploads/${id}`], { env })).toEqual(expected);
}

describe('without Bull', () => {
  const instance = new Instance();
  beforeAll(() => instance.start({}, 0));
  afterAll(() => instance.stop());
  test('an upload, its folder and its download give the same findings', () =>
    expectTheSameFindings(instance));
});

describeWithRedis('with Bull, and a worker that has no files', () => {
  const redis = useRedis();
  const instance = new Instance();
  let database;
  beforeAll(async () => {
    database = await createDatabase();
    await instance.start({ DATABASE_URL: database.url, REDIS_URL: redis.url }, 0);
    await instance.startWorker({ IMPRIMATUR_DATA_DIR: folder });
  });
  afterAll(async () => {
    await instance.stop();
    await database?.drop();
  });
  test('they do too', () => expectTheSameFindings(instance));
});

test("the README shows the folder's report as it is", async () => {
  const { stdout } = await run(['check', '--policy', 'dataset', '--files', MESSY]);
  expect(readFileSync('README.md', 'utf8')).toContain(stdout.replace(MESSY, 'examples/messy-dataset'));
});
