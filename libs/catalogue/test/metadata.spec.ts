import { applyAction } from '#rules';
import { compare, field } from '../../../test/support/expressions.js';
import { compileCheck, parseCheck } from '../../../test/support/run-check.js';

const rule = { id: 'open', checks: [compare('access.files', '==', 'public')] };
const compile = (change, severity = 'info') =>
  compileCheck('metadata', { rules: [{ ...rule, ...change }] }, severity);

describe('metadata', () => {
  it('takes the severity from the rule, not from the config', () => {
    expect(compile({ level: 'failure' }).run({}).diagnostics[0].severity).toBe('error');
    expect(compile({ level: 'failure' }).required).toBe(true);
    expect(compile({}, 'error').run({}).diagnostics[0].severity).toBe('info');
    expect(compile({}, 'error').required).toBe(false);
  });

  it.each([
    ['info', ['severity']],
    ['error', []],
  ])('in a config of severity error, warns of a rule of level %s at %j', (level, paths) => {
    const { warnings } = parseCheck('metadata', { rules: [{ ...rule, level }] }, { severity: 'error' });
    expect(warnings.map(({ path }) => path)).toEqual(paths);
  });

  it('keeps links in descriptions, and nothing that runs', () => {
    const description = {
      en: '<a href="https://example.org" onclick="x()">Policy</a><script>x()</script>',
      de: '<a href="javascript:x()">Regeln</a><img src=x onerror=x()>',
    };
    expect(compile({ description }).run({}).diagnostics[0].description).toEqual({
      en: '<a href="https://example.org" rel="noopener noreferrer">Policy</a>',
      de: '<a rel="noopener noreferrer">Regeln</a>',
    });
  });

  it('has a logic that changes with the checks, not with the wording', () => {
    expect(compile({ message: 'New words' }).logicOf('open')).toEqual(compile({}).logicOf('open'));
    expect(compile({ checks: [field('pids')] }).logicOf('open')).not.toEqual(compile({}).logicOf('open'));
  });

  it('reads only the paths of its rules, and suggests a fix that works', () => {
    const check = compile({});
    expect(check.reads).toEqual(['access.files']);
    expect(check.run(applyAction({}, check.run({}).actions[0])).diagnostics).toEqual([]);
  });

  it('reviews paths against the target', () => {
    const params = { rules: [{ id: 'slug', checks: [field('slug')] }] };
    expect(parseCheck('metadata', params, { target_type: 'community' }).warnings).toEqual([]);
    expect(parseCheck('metadata', params).warnings).toHaveLength(1);
  });
});
