import fc from 'fast-check';
import { useServer } from '../support/server.js';
import { rules, sequences } from './command.js';
import { Model } from './model.js';
import { addConfig, clearAway, foundCommunity, policyOperations } from './policy-operations.js';
import { recordOperations } from './record-operations.js';
import { World } from './world.js';

function wholeNumber(variable: string, fallback: number) {
  const text = process.env[variable] ?? String(fallback);
  if (!/^\d+$/.test(text)) throw new Error(`${variable} must be a whole number, not "${text}".`);
  return Number(text);
}

const SEED = wholeNumber('MODEL_SEED', 1);
const RUNS = wholeNumber('MODEL_RUNS', 10);
const MAX_STEPS = 240;
/** Shrinking stops here, so that a failure is reported with its sequence and not as a timeout. */
const PATIENCE_MS = RUNS * 40_000;

const OPERATIONS = [...recordOperations, ...policyOperations];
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
};

const server = useServer();

test(
  'no sequence of operations gets a record past a required check, or a public one into a restricted community',
  async () => {
    const [author, steward] = [await server.user('Author'), await server.user('Steward')];
    const counts: Record<string, number> = {};
    const steps = sequences(OPERATIONS, MAX_STEPS, (outcome) => {
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    });

    await fc.assert(
      fc.asyncProperty(steps, fc.tuple(rules, rules, rules), async (commands, firstRules) => {
        const [model, world] = [new Model(), new World(server, author, steward)];
        try {
          for (const [index, rule] of firstRules.entries())
            await addConfig(model, world, await foundCommunity(model, world, index === 2), rule);
          await fc.asyncModelRun(() => ({ model, real: world }), commands);
        } catch (error) {
          throw new Error(`${world.story.join('\n')}\n=> ${error.message}`, { cause: error });
        } finally {
          await clearAway(model, world);
        }
      }),
      {
        seed: SEED,
        numRuns: RUNS,
        unbiased: true,

        includeErrorInReport: true,
        interruptAfterTimeLimit: PATIENCE_MS,
        markInterruptAsFailure: true,
      },
    );

    const tooRare = Object.entries(AT_LEAST)
      .filter(([outcome, least]) => (counts[outcome] ?? 0) < least)
      .map(
        ([outcome, least]) => `"${outcome}" came ${counts[outcome] ?? 0} of ${least} times: raise MODEL_RUNS`,
      );
    expect(tooRare).toEqual([]);
  },
  PATIENCE_MS + 60_000,
);
