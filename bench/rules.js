import assert from 'node:assert/strict';
import { LogicEngine } from 'json-logic-engine';
import { compileRules } from '#rules';
import { failureOf } from './support/json-logic.js';
import { compare, perSecond } from './support/report.js';
import { interleave, timed } from './support/sampling.js';

export async function measure({ policy, records, quick }) {
  const { failing } = compileRules(policy);
  const engine = new LogicEngine();
  const built = policy.rules.map((rule) => ({ id: rule.id, fails: engine.build(failureOf(rule)) }));
  const failingInJsonLogic = (record) => {
    const ids = [];
    for (const { id, fails } of built) if (fails(record)) ids.push(id);
    return ids;
  };
  const verdicts = records.map(failing);
  assert.deepEqual(records.map(failingInJsonLogic), verdicts);

  // Rounds so short that most of them run without the system switching to another process.
  const passes = 5;
  const rateOf = (judge) => async () => {
    let failures = 0;
    const ms = await timed(() => {
      for (let pass = 0; pass < passes; pass++)
        for (const record of records) failures += judge(record).length;
    });
    assert.equal(failures, passes * verdicts.flat().length);
    return (1000 * passes * records.length) / ms;
  };
  const [ours, theirs] = await interleave([rateOf(failing), rateOf(failingInJsonLogic)], {
    warmUp: 1000,
    rounds: 3001,
    seconds: quick ? 3 : 10,
  });
  return [
    compare('rule engine, records, beside json-logic-engine', ours, theirs, perSecond, { atLeast: 0.7 }),
  ];
}
