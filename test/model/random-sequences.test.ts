import fc from 'fast-check';
import { InProcessJobs } from '#kernel';
import { useServer } from '../support/server.js';
import { sequences } from './command.js';
import { conversationOperations } from './conversation-operations.js';
import { curationOperations } from './curation-operations.js';
import { dice } from './dice.js';
import { fileOperations } from './file-operations.js';
import { Model } from './model.js';
import { addConfig, clearAway, foundCommunity, policyOperations } from './policy-operations.js';
import { recordOperations } from './record-operations.js';
import { service } from './scanner.js';
import { serviceOperations } from './service-operations.js';
import { World } from './world.js';

// Jest's module system cannot import a file by its URL.
jest.mock('../../libs/catalogue/src/plugins/import-plugin.js', () => ({
  importPlugin: async () => jest.requireActual('./scanner.js').plugin,
}));

function wholeNumber(variable: string, fallback: number) {
  const text = process.env[variable] ?? String(fallback);
  if (!/^\d+$/.test(text)) throw new Error(`${variable} must be a whole number, not "${text}".`);
  return Number(text);
}

/** It takes both to reach every rare outcome. */
const SEEDS = process.env.MODEL_SEED ? [wholeNumber('MODEL_SEED', 1)] : [1, 2];
const RUNS = wholeNumber('MODEL_RUNS', 20);
const MAX_STEPS = 620;
/** Shrinking stops here, so that a failure is reported with its sequence and not as a timeout. */
const PATIENCE_MS = RUNS * 90_000;

const OPERATIONS = [
  ...recordOperations,
  ...fileOperations,
  ...curationOperations,
  ...conversationOperations,
  ...serviceOperations,
  ...policyOperations,
];
const AT_LEAST = {
  ...Object.fromEntries(OPERATIONS.map(({ name }) => [name, 1])),
  'submit: passed': 5,
  'submit: refused by checks': 2,
  'submit: refused as public': 2,
  'accept review: passed': 1,
  'accept review: refused by checks': 1,
  'accept inclusion: passed': 2,
  'accept inclusion: refused by checks': 2,
  'direct publish: passed': 2,
  'direct publish: refused by checks': 2,
  'publish edit: passed': 2,
  'publish edit: refused by checks': 1,
  'publish new version: passed': 1,
  'publish new version: refused by checks': 1,
  'publish: excused': 1,
  'publish: refused as public': 1,
  'publish: passed despite a failing inclusion': 1,
  'inclusion: refused as public': 1,
  'restrict: refused as public': 1,
  'join: records brought along': 1,
  'remove: passed': 1,
  'instance-wide config': 1,
  'config disabled': 1,
  'accept: waived': 3,
  'accept: waiting': 1,
  'publish: waived': 3,
  'direct publish: went in later': 1,
  'grant: passed': 1,
  'resubmit: passed': 1,
  'accept version: passed': 1,
  'publish new version: not reviewed': 1,
  'grant: changed since': 1,
  ...Object.fromEntries(
    ['metadata', 'file_formats', 'plugin', 'webhook', 'unfinished'].map((kind) => [`waive: ${kind}`, 2]),
  ),
  ...Object.fromEntries(
    ['metadata', 'file_formats', 'plugin', 'webhook', 'required-approvals', 'checklist'].flatMap((check) => [
      [`accept under ${check}: held`, 1],
      [`accept under ${check}: let in`, 1],
    ]),
  ),
};

/** Each sequence starts with these communities, and this many configs in each. */
const FOUNDED = [{ configs: 2 }, { configs: 1 }, { configs: 1, restricted: true }, { configs: 5, odd: true }];

const server = useServer({ env: { IMPRIMATUR_PLUGINS: 'scanner' } });

beforeAll(async () => {
  await (await service.start()).register(server.admin);
  // Jobs run only between the steps, so that a seed always gives the same story.
  await server.app.get(InProcessJobs).beforeApplicationShutdown();
});
afterAll(() => service.stop());

test(
  'no sequence of operations gets a record past a required check, or a public one into a restricted community',
  async () => {
    const people = {
      author: await server.user('Author'),
      steward: await server.user('Steward'),
      curator: await server.user('Curator'),
    };
    const firstDice = fc.tuple(...FOUNDED.map(({ configs }) => fc.tuple(...Array(configs).fill(dice))));
    const counts: Record<string, number> = {};
    const steps = sequences(OPERATIONS, MAX_STEPS, (outcome) => {
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    });

    for (const seed of SEEDS) {
      await fc.assert(
        fc.asyncProperty(steps, firstDice, async (commands, rolled) => {
          const [model, world] = [new Model(), new World(server, people)];
          try {
            for (const [index, kind] of FOUNDED.entries()) {
              const community = await foundCommunity(model, world, kind);
              for (const each of rolled[index]) await addConfig(model, world, community, each);
            }
            await fc.asyncModelRun(() => ({ model, real: world }), commands);
          } catch (error) {
            throw new Error(`${world.story.join('\n')}\n=> ${error.message}`, { cause: error });
          } finally {
            await clearAway(model, world);
          }
        }),
        {
          seed,
          numRuns: RUNS,
          unbiased: true,
          includeErrorInReport: true,
          interruptAfterTimeLimit: PATIENCE_MS,
          markInterruptAsFailure: true,
        },
      );
    }

    const tooRare = Object.entries(AT_LEAST)
      .filter(([outcome, least]) => (counts[outcome] ?? 0) < least)
      .map(
        ([outcome, least]) => `"${outcome}" came ${counts[outcome] ?? 0} of ${least} times: raise MODEL_RUNS`,
      );
    expect(tooRare).toEqual([]);
  },
  SEEDS.length * PATIENCE_MS + 60_000,
);
