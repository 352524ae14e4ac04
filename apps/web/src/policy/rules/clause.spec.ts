import fc from 'fast-check';
import { COMPARISON_OPERATORS, reviewRules } from '#rules';
import { RESOURCE_TYPES } from '../../shared/vocabularies';
import { withItem, withKey } from '../edits';
import {
  BLANK,
  BUILDER_DEPTH,
  comparison,
  field,
  group,
  isQuantifier,
  list,
  readClause,
  writeClause,
} from './clause';
import { entriesOf, fieldAt, fieldsIn } from './fields';
import { verbChoices, withField, withVerb } from './verbs';

// As the server gives it.
RESOURCE_TYPES.dataset = 'Dataset';

const RUNS = { seed: 5, numRuns: 500 };
const junk = fc.jsonValue({ maxDepth: 1 });
const path = fc.constantFrom('metadata.title', 'id', '.', '');
const literal = fc.oneof(junk, fc.constantFrom('\\S', 'orcid', ['a'], [1], 3, true));
const strays = fc.oneof(
  { weight: 4, arbitrary: fc.constant({}) },
  fc.dictionary(fc.constantFrom('note', 'predicate', 'path', 'right', 'operator', '__proto__'), junk, {
    maxKeys: 2,
  }),
);
const shaped = (model) => fc.tuple(fc.record(model), strays).map(([own, others]) => ({ ...own, ...others }));
const { expression } = fc.letrec<Record<string, never>>((tie) => ({
  field: shaped({ type: fc.constant('field'), path }),
  expression: fc.oneof(
    { maxDepth: 8, depthSize: 'large' },
    tie('field'),
    junk,
    tie('field').map((negated) => group('not', [negated])),
    fc.tuple(path, fc.array(fc.string())).map(([at, values]) => comparison(at, 'in', values)),
    shaped({
      type: fc.constant('comparison'),
      left: fc.oneof({ weight: 5, arbitrary: tie('field') }, tie('expression')),
      operator: fc.constantFrom(...COMPARISON_OPERATORS, 'any', 'filled'),
      right: literal,
    }),
    shaped({
      type: fc.constant('list'),
      operator: fc.constantFrom('exists', 'any', 'all', 'none'),
      path,
      predicate: tie('expression'),
    }),
    shaped({
      type: fc.constant('logical'),
      operator: fc.constantFrom('and', 'or', 'not', 'xor'),
      expressions: fc.array(tie('expression'), { maxLength: 3 }),
    }),
  ),
}));

/** Takes every level through the builder's model and back, as editing each of its inputs would. */
function rebuilt(source, kinds = new Set(), depth = 1) {
  const clause = readClause(source, depth);
  kinds.add(clause.kind === 'line' ? clause.verb : clause.kind);
  if (clause.kind === 'group')
    return writeClause({
      ...clause,
      members: clause.members.map((member) => rebuilt(member, kinds, depth + 1)),
    });
  if (clause.kind === 'line' && isQuantifier(clause.verb))
    return writeClause({ ...clause, operand: rebuilt(clause.operand, kinds, depth + 1) });
  return writeClause(clause);
}

const asSent = (value) => JSON.parse(JSON.stringify(value));

test('any expression, sound or not, comes back from the builder as it went in', () => {
  const kinds = new Set();
  fc.assert(
    fc.property(expression, (source) => {
      expect(asSent(rebuilt(source, kinds))).toEqual(asSent(source));
    }),
    { ...RUNS, numRuns: 3000 },
  );
  expect([...kinds]).toEqual(
    expect.arrayContaining(['kept', 'group', 'present', 'absent', 'exists', 'any', '==', 'in']),
  );
});

test('an edit of one line leaves translations, the fix, unknown keys and the other checks untouched', () => {
  const rules = fc.record({
    message: fc.dictionary(fc.constantFrom('en', 'de'), fc.string()),
    fix: junk,
    'x-note': junk,
    condition: expression,
    checks: fc.array(expression, { maxLength: 3 }),
  });
  fc.assert(
    fc.property(rules, junk, (rest, note) => {
      const rule = { ...rest, checks: [{ ...comparison('a', '==', 1), note }, ...rest.checks] };
      const line = writeClause({ ...readClause(rule.checks[0]), path: 'b' } as never);
      const expected = asSent(rule);
      expected.checks[0].left.path = 'b';
      expect(asSent(withKey(rule, 'checks', withItem(rule.checks, 0, line)))).toEqual(expected);
    }),
    RUNS,
  );
});

test.each([
  ['a comparison of a comparison', { ...comparison('a', '==', true), left: comparison('a', '==', 1) }, 1],
  ['a list of numbers', comparison('a', 'in', [1, 2]), 1],
  ['an object as the value', comparison('a', '==', { id: 'x' }), 1],
  ['what is nested too deep', field('a'), BUILDER_DEPTH + 1],
])('%s is kept, not shown as a line', (_, source, depth) => {
  expect(readClause(source, depth)).toEqual({ kind: 'kept', source });
});

test.each([
  ['filled', comparison('a', 'matches', '\\S')],
  ['absent', group('not', [field('a')])],
])('"%s" is one line, both ways', (verb, source) => {
  expect(readClause(source)).toMatchObject({ kind: 'line', path: 'a', verb });
  expect(rebuilt(source)).toEqual(source);
});

function everyField(scope, wrap = (check) => check) {
  return fieldsIn(scope).flatMap((found) => [
    { found, wrap },
    ...(found.kind === 'list'
      ? everyField(entriesOf(scope, found.path), (check) => wrap(list('any', found.path, check)))
      : []),
  ]);
}

test.each(['record', 'community'] as const)(
  'every field offered for a %s is known, and every verb of it stays editable',
  (target) => {
    const fields = everyField({ target, base: '' });
    expect(fields.length).toBeGreaterThan(20);
    for (const { found, wrap } of fields) {
      const line = withField(readClause(BLANK) as never, found);
      expect(reviewRules({ rules: [{ id: 'r', checks: [wrap(writeClause(line))] }] }, target)).toEqual({
        faults: [],
        warnings: [],
      });
      for (const { value: verb } of verbChoices(found.kind, line.verb))
        expect(readClause(writeClause(withVerb(line, verb, found.kind)))).toMatchObject({
          verb,
          path: found.path,
        });
    }
  },
);

test('fields have human names, and values the type of their field', () => {
  const record = { target: 'record', base: '' } as const;
  expect(fieldAt(record, 'metadata.resource_type.id')).toMatchObject({
    name: 'Resource type',
    values: { dataset: 'Dataset' },
  });
  expect(fieldAt(entriesOf(record, 'metadata.rights'), 'id').name).toBe('Licence');
  const line = (source) => readClause(source) as never;
  expect(withField(line(BLANK), fieldAt(record, 'access.embargo.active')).operand).toBe(true);
  expect(withVerb(line(comparison('a', '==', 'mit')), 'in', 'term').operand).toEqual(['mit']);
  expect(withVerb(line(comparison('a', 'min', 10)), '==', 'text').operand).toBe('');
});
