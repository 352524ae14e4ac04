import { Budget, compileRules, Derivation, OverBudget } from './index.js';

const ORCID = '0000-0002-1825-0097';
const ada = { type: 'personal', family_name: 'Lind', given_name: 'Ada' };
const withPerson = (person, list = 'creators') => ({ metadata: { [list]: [{ person_or_org: person }] } });
const derived = (record) => new Derivation(record).document;
const equals = (path, right) => ({
  type: 'comparison',
  left: { type: 'field', path },
  operator: '==',
  right,
});
const compile = (check) => compileRules({ rules: [{ id: 'r', checks: [check] }] });
const eachCreator = (predicate) => ({ type: 'list', operator: 'all', path: 'metadata.creators', predicate });

it.each([
  [ada, 'Lind, Ada'],
  [{ ...ada, given_name: null, name: '' }, 'Lind'],
  [{ ...ada, name: 'A. Lind' }, 'A. Lind'],
  [{ ...ada, type: 'organizational' }, undefined],
])('the name of %j is %s', (person, name) => {
  for (const list of ['creators', 'contributors'])
    expect(derived(withPerson(person, list)).metadata[list][0].person_or_org.name).toBe(name);
});

it.each([
  [{ identifier: ORCID }, 'orcid'],
  [{ identifier: ORCID, scheme: 'ORCID' }, 'orcid'],
  [{ identifier: ORCID, scheme: 'isni' }, 'isni'],
  [{ identifier: '000000012146438X', scheme: '' }, 'isni'],
  [{ identifier: '118540238' }, 'gnd'],
  [{ identifier: 'https://ror.org/018mejw64' }, 'ror'],
  [{ identifier: '0000-0002-1825-0098' }, undefined],
])("the scheme of a person's %j is %s", (entry, scheme) => {
  const { creators } = derived(withPerson({ identifiers: [entry] })).metadata;
  expect(creators[0].person_or_org.identifiers[0].scheme).toBe(scheme);
});

it.each([
  ['https://doi.org/10.1234/x', 'doi'],
  ['ark:/13030/tf5p30086k', 'ark'],
  ['https://hdl.handle.net/20.500.1/2', 'handle'],
  ['urn:nbn:de:101:1-2011', 'urn'],
  ['arXiv:2101.00001v2', 'arxiv'],
  ['hep-th/9901001', 'arxiv'],
  ['978-3-16-148410-0', 'isbn'],
  ['0378-5955', 'issn'],
  ['pmid:12082125', 'pmid'],
  ['https://example.org/a', 'url'],
  ['a shelf mark', undefined],
])('the scheme of the related %s is %s', (identifier, scheme) => {
  const { metadata } = derived({ metadata: { related_identifiers: [{ identifier }] } });
  expect(metadata.related_identifiers[0].scheme).toBe(scheme);
});

it.each([
  withPerson({ ...ada, name: 'Lind, Ada', identifiers: [{ scheme: 'orcid', identifier: ORCID }] }),
  { metadata: { creators: [null, 1, [], { person_or_org: [] }], identifiers: 'junk' } },
  { metadata: [] },
])('copies nothing of %j', (record) => {
  expect(derived(record)).toBe(record);
});

describe('a rule', () => {
  it('sees derived fields, reads what they come from, and leaves the record alone', () => {
    const record = withPerson({ ...ada });
    const rules = compile(equals('metadata.creators.0.person_or_org.name', 'Lind, Ada'));
    expect([rules.run(record).diagnostics, rules.failing(record)]).toEqual([[], []]);
    expect(rules.reads).toEqual(['metadata.creators.0.person_or_org']);
    expect(compile(equals('metadata.identifiers.0.scheme', 'doi')).reads).toEqual(['metadata.identifiers.0']);
    expect(record).toEqual(withPerson(ada));
  });

  it('shows an offending item as it was given, so that its waiver holds', () => {
    const predicate = {
      type: 'list',
      operator: 'any',
      path: 'person_or_org.identifiers',
      predicate: equals('scheme', 'orcid'),
    };
    const [{ values }] = compile(eachCreator(predicate)).run(withPerson(ada)).diagnostics;
    expect(values).toContainEqual({ path: 'metadata.creators.0', value: { person_or_org: ada } });
  });

  it('pays for the derivation', () => {
    const record = { metadata: { creators: Array(1000).fill({ person_or_org: ada }) } };
    const rules = compile(equals('metadata.creators.0.person_or_org.name', 'Lind, Ada'));
    expect(() => new Budget(5000).payFor(() => rules.run(record))).toThrow(OverBudget);
  });
});
