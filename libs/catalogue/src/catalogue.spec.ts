import { Ajv } from 'ajv';
import fc from 'fast-check';
import { compare, list } from '../../../test/support/expressions.js';
import { BUILT_IN_CHECKS, Catalogue } from './index.js';

const catalogue = new Catalogue();

const SAMPLES = {
  'required-approvals': { count: 2 },
  metadata: {
    rules: [
      { id: 'r', level: 'error', checks: [list('any', 'metadata.rights', compare('id', '==', 'mit'))] },
    ],
  },
  file_formats: { deny: ['zip'] },
  'file-types': { types: ['tabular'] },
  'author-pids': { types: ['orcid'] },
  'funding-info': { funder: 'ec', award: '1' },
  'license-type': { types: ['cc'] },
  'fair-tool-score': { threshold: 0.5 },
  readme: { mentions: ['files', 'columns'] },
  'required-files': { patterns: ['LICENSE*'] },
  checklist: { items: [{ id: 'consent', text: 'Consent was given.' }] },
  archives: {},
  'file-integrity': {},
  tables: {},
  'personal-data': {},
  'descriptive-metadata': {},
  webhook: { service: 'plagiarism', options: { depth: 2 } },
};

describe('parse', () => {
  const defaults = {
    check_id: 'file_formats',
    params: {},
    severity: 'info',
    order: 0,
    enabled: true,
    target_type: 'record',
    enforce_at: 'submit',
    existing_problems: 'block',
  };

  it('fills in the defaults', () => {
    expect(catalogue.parse({ check_id: 'file_formats' })).toEqual({
      settings: defaults,
      faults: [],
      warnings: [],
    });
  });

  it('takes a response back, resolves the severity and leaves params as written', () => {
    const stated = { params: { allow: ['.XLSX'] }, order: 3, enabled: false, enforce_at: 'accept' };
    const response = {
      ...defaults,
      ...stated,
      severity: 'fail',
      id: 'x',
      links: {},
      warnings: [],
      required: true,
    };
    expect(catalogue.parse(response).settings).toEqual({ ...defaults, ...stated, severity: 'error' });
  });

  it.each([
    ['check_id', 'is missing', { check_id: undefined }],
    ['check_id', 'Did you mean "file_formats"', { check_id: 'file-formats' }],
    ['severity', 'info, warning, error', { severity: 'fatal' }],
    ['severety', 'nearest is "severity"', { severety: 'error' }],
    ['order', 'whole number', { order: 1.5 }],
    ['order', 'whole number', { order: 2 ** 31 }],
    ['enabled', 'true or false', { enabled: 'false' }],
    ['enforce_at', 'submit, accept', { enforce_at: 'publish' }],
    ['existing_problems', 'block, allow', { existing_problems: null }],
    ['target_type', 'cannot judge a community', { target_type: 'community' }],
    ['params', 'an object', { params: [] }],
    ['params.alow', 'nearest is "allow"', { params: { alow: [] } }],
    ['params', '1 MiB', { params: { title: 'é'.repeat(600_000) } }],
    ['params', '100 deep', { params: JSON.parse(`${'{"a":'.repeat(5000)}1${'}'.repeat(5000)}`) }],
    [
      'params.rules.0.level',
      'Valid choices',
      { check_id: 'metadata', params: { rules: [{ id: 'r', level: 'x' }] } },
    ],
  ])('refuses %s: %s', (path, text, change) => {
    const { settings, faults } = catalogue.parse({ check_id: 'file_formats', ...change });
    expect(faults).toEqual([{ path, message: expect.stringContaining(text) }]);
    expect(settings).toBeUndefined();
  });

  it('answers any input with either faults or settings that compile', () => {
    const names = ['rules', 'types', 'funder', 'award', 'allow', 'title', 'resource_types'];
    const params = fc.dictionary(fc.constantFrom(...names), fc.oneof(fc.jsonValue(), fc.array(fc.string())), {
      maxKeys: 2,
    });
    const config = fc.record({ check_id: fc.constantFrom(...Object.keys(SAMPLES)), params });
    const property = fc.property(fc.oneof(fc.jsonValue(), config), (input) => {
      const { settings, faults } = catalogue.parse(input);
      expect(settings === undefined).toBe(faults.length > 0);
      if (settings) expect(catalogue.compile(settings).run({}).rules).toBeInstanceOf(Array);
    });
    fc.assert(property, { seed: 7, numRuns: 1500 });
  });
});

it('refuses two checks with one id, and settings of a check that it lacks', () => {
  expect(() => new Catalogue([...BUILT_IN_CHECKS, BUILT_IN_CHECKS[0]])).toThrow('"metadata"');
  expect(() => new Catalogue([]).compile({ check_id: 'metadata' })).toThrow('not installed');
});

describe.each(catalogue.list())('$id', ({ id, schema }) => {
  it('has a schema that takes its params and refuses others', () => {
    const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
    expect([SAMPLES[id], { rules: [{}] }].map((params) => validate(params))).toEqual([true, false]);
  });

  const check = catalogue.compile(catalogue.parse({ check_id: id, params: SAMPLES[id] }).settings);
  if (!('run' in check)) return;

  it('copes with a document of any shape', () => {
    const key = fc.constantFrom(
      'id',
      'key',
      'person_or_org',
      'identifiers',
      'scheme',
      'funder',
      'award',
      'a.xls',
    );
    const { junk } = fc.letrec((tie) => ({
      junk: fc.oneof(
        { maxDepth: 4 },
        fc.jsonValue({ maxDepth: 0 }),
        fc.array(tie('junk'), { maxLength: 2 }),
        fc.dictionary(key, tie('junk'), { maxKeys: 3 }),
      ),
    }));
    const property = fc.property(junk, (value) => {
      const metadata = {
        creators: value,
        funding: value,
        rights: value,
        title: value,
        subjects: value,
        description: value,
      };
      for (const document of [
        { metadata, files: { entries: value } },
        { metadata: value, files: value },
      ]) {
        const { diagnostics, rules } = check.run(document);
        expect(rules.some(({ outcome }) => outcome === 'failed')).toBe(diagnostics.length > 0);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
