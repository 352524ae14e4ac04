import fc from 'fast-check';
import { compare, field, list, logical } from '../../../test/support/expressions.js';
import { whyNeverPasses } from './contradictions.js';
import { applyAction, COMPARISON_OPERATORS, compileRules, reviewRules, valueAt } from './index.js';
import { Path, SharedPaths } from './paths.js';

const settings = { seed: 20, numRuns: 800 };

// Few keys and values, so that rules and documents meet.
const key = fc.constantFrom('a', 'b', '0', 'constructor');
const path = fc.oneof(
  { arbitrary: key, weight: 4 },
  fc.array(key, { minLength: 2, maxLength: 4 }).map((keys) => keys.join('.')),
  fc.constant('.'),
);
const scalar = fc.constantFrom(null, true, 0, 1, 2, '', 'a', 'ab', '2020', 'doi');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value')),
  ),
}));
const document = fc.dictionary(key, value);
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc
      .tuple(path, fc.constantFrom('==', 'in'), fc.array(scalar, { maxLength: 2 }))
      .map((args) => compare(...args)),
    path.map(field),
    fc
      .tuple(fc.oneof(path, tie('expression')), fc.constantFrom(...COMPARISON_OPERATORS), value)
      .map((args) => compare(...args)),
    fc
      .tuple(fc.constantFrom('and', 'or'), fc.array(tie('expression'), { maxLength: 3 }))
      .map(([operator, operands]) => logical(operator, ...operands)),
    tie('expression').map((operand) => logical('not', operand)),
    fc
      .tuple(fc.constantFrom('exists', 'any', 'all', 'none'), path, tie('expression'))
      .map((args) => list(...args)),
  ),
}));
const validRule = fc
  .record({
    id: fc.constant('r'),
    checks: fc.tuple(expression),
    condition: fc.option(expression, { freq: 2 }),
  })
  .filter((rule) => reviewRules({ rules: [rule] }).faults.length === 0);

const forRuleAndDocument = (assertion) =>
  fc.assert(
    fc.property(validRule, document, (rule, record) => {
      assertion(compileRules({ rules: [rule] }), record, rule);
    }),
    settings,
  );

it('reads a compiled path as valueAt does', () => {
  fc.assert(
    fc.property(path, path, value, value, (at, neighbour, scope, other) => {
      const paths = new SharedPaths();
      paths.compile(neighbour);
      const shared = paths.compile(at);
      const readsRightly = () => [scope, other].every((each) => shared.read(each) === valueAt(each, at));
      return (
        new Path(at).read(scope) === valueAt(scope, at) && paths.within(scope, readsRightly) && readsRightly()
      );
    }),
    settings,
  );
});

it('gives diagnostics for just the rules that the fast test fails, with values that the document has', () => {
  forRuleAndDocument((rules, record) => {
    const { diagnostics } = rules.run(record);
    expect(diagnostics.map(({ rule_id }) => rule_id)).toEqual(rules.failing(record));
    for (const offending of diagnostics.flatMap(({ values }) => values)) {
      expect(valueAt(record, offending.path)).toBe(offending.missing ? undefined : offending.value);
    }
  });
});

it('suggests only fixes that clear the finding, whichever option is chosen', () => {
  let applied = 0;
  forRuleAndDocument((rules, record) => {
    for (const action of rules.run(record).actions) {
      for (const choice of action.command === 'set_field_options' ? action.arguments[1] : [undefined]) {
        expect(rules.failing(applyAction(record, action, choice))).toEqual([]);
        applied++;
      }
    }
  });
  expect(applied).toBeGreaterThan(20);
});

it('depends on nothing outside what it says it reads', () => {
  forRuleAndDocument((rules, record) => {
    const isRead = ([name]) => rules.reads.some((read) => read === '.' || read.split('.')[0] === name);
    expect(rules.run(Object.fromEntries(Object.entries(record).filter(isRead)))).toEqual(rules.run(record));
  });
});

it('never calls a rule hopeless that some document passes', () => {
  forRuleAndDocument((rules, record, rule) => {
    const passed = rules.run(record).rules[0].outcome === 'passed';
    expect(passed && whyNeverPasses(rule.checks) !== undefined).toBe(false);
  });
});

it('either refuses a damaged rule at a path, or runs it', () => {
  const places = ['id', 'level', 'title', 'fix', 'error_path', 'checks', 'condition'].map((name) => [name]);
  const inCheck = ['type', 'path', 'left', 'operator', 'right', 'expressions', 'predicate'].map((name) => [
    name,
    true,
  ]);
  const damage = fc.tuple(fc.constantFrom(...places, ...inCheck), fc.oneof(value, fc.jsonValue()));
  fc.assert(
    fc.property(validRule, damage, document, (rule, [[name, isInCheck], junk], record) => {
      const change = isInCheck ? { checks: [{ ...rule.checks[0], [name]: junk }] } : { [name]: junk };
      const params = { rules: [{ ...rule, ...change }] };
      const { faults } = reviewRules(params);
      if (faults.length === 0) expect(compileRules(params).run(record).rules).toHaveLength(1);
      for (const fault of faults) expect(fault.path).toMatch(/^params\.rules\.0\./);
    }),
    settings,
  );
});
