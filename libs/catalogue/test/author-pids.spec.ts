import { applyAction } from '#rules';
import { compileCheck, parseCheck } from '../../../test/support/run-check.js';

const ORCID = '0000-0002-1825-0097';
const creator = (type, scheme, identifier) => ({
  person_or_org: {
    type,
    family_name: 'Lind',
    given_name: 'Ada',
    identifiers: identifier ? [{ scheme, identifier }] : [],
  },
});
const record = (...creators) => ({ metadata: { creators } });
const run = (types, document) => compileCheck('author-pids', { types }).run(document);

describe('author-pids', () => {
  it.each([
    [['orcid'], creator('personal', 'ORCID', ORCID)],
    [['orcid', 'gnd'], creator('personal', 'gnd', '118540238')],
    [['orcid'], creator('personal', undefined, ORCID)],
    [['orcid'], creator('personal', '', `https://orcid.org/${ORCID}/`)],
    [['orcid'], creator('personal', 'orcid', '0000 0002 1825 0097')],
    [['isni'], creator('personal', undefined, 'ISNI 0000 0001 2146 438X')],
    [['orcid'], creator('organizational')],
    [['orcid', 'ror'], creator('organizational', 'ror', '018mejw64')],
  ])('for %j passes %j', (types, author) => {
    expect(run(types, record(author)).diagnostics).toEqual([]);
  });

  it.each([
    [['orcid', 'gnd'], creator('personal'), 'Lind, Ada has no ORCID or GND identifier.'],
    [['gnd'], creator('personal', 'orcid', ORCID), 'Lind, Ada has no GND identifier.'],
    [
      ['orcid'],
      creator('personal', 'orcid', '0000-0002-1825-0098'),
      'Lind, Ada: "0000-0002-1825-0098" is not a valid ORCID identifier.',
    ],
    [
      ['ror'],
      { person_or_org: { type: 'organizational', name: 'Sea Lab' } },
      'Sea Lab has no ROR identifier.',
    ],
    ...['0000-0002-1825-0098', '0000-0002-1825-097', 'https://orcid.org/0000-0002-1825'].map((text) => [
      ['gnd', 'orcid'],
      creator('personal', undefined, text),
      `Lind, Ada: "${text}" is not a valid ORCID identifier.`,
    ]),
    [['orcid'], creator('personal', undefined, '0000 0001 2146 438X'), 'Lind, Ada has no ORCID identifier.'],
    [['gnd'], creator('personal', 'viaf', '118540238'), 'Lind, Ada has no GND identifier.'],
    [
      ['orcid'],
      creator('personal', 'url', ORCID),
      `Lind, Ada: "${ORCID}" is a valid ORCID identifier, but is marked as "url".`,
    ],
    [['orcid'], null, 'Creator 1 has no ORCID identifier.'],
  ])('for %j refuses %j', (types, author, message) => {
    expect(run(types, record(author)).diagnostics).toMatchObject([{ message }]);
  });

  it('reports each creator by itself', () => {
    const [bo, cy] = ['Bo', 'Cy'].map((name) => ({ person_or_org: { name }, affiliations: [] }));
    const { diagnostics } = run(['orcid'], record(bo, creator('personal', 'orcid', ORCID), cy));
    expect(diagnostics.map(({ error_path, values }) => [error_path, values])).toEqual([
      [['metadata.creators.0'], [{ path: 'metadata.creators.0.person_or_org', value: { name: 'Bo' } }]],
      [['metadata.creators.2'], [{ path: 'metadata.creators.2.person_or_org', value: { name: 'Cy' } }]],
    ]);
  });

  it('offers to correct a wrong scheme, which clears the finding', () => {
    const document = record(creator('personal', 'gnd', ORCID));
    const [action] = run(['orcid'], document).actions;
    expect(run(['orcid'], applyAction(document, action)).diagnostics).toEqual([]);
  });

  it('refuses an unknown scheme, and warns that no person has a ROR id', () => {
    expect(parseCheck('author-pids', { types: ['orchid'] }).faults).toMatchObject([
      { path: 'params.types.0' },
    ]);
    expect(parseCheck('author-pids', { types: ['ror'] }).warnings).toMatchObject([{ path: 'params.types' }]);
  });
});
