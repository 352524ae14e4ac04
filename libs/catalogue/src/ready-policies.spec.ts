import { Budget, compileRules, reviewRules } from '#rules';
import { Catalogue } from './catalogue.js';
import { readyPolicies } from './ready-policies.js';

const READY_POLICIES = readyPolicies().map(({ id, title, configs }) => {
  const { params, target_type } = configs.find(({ check_id }) => check_id === 'metadata');
  return { id, title, configs, rules: params.rules, target: target_type };
});

const resource = (id) => ({ resource_type: { id } });
const orcid = { person_or_org: { identifiers: [{ scheme: 'orcid' }] } };

const DESCRIBED = {
  metadata: { ...resource('publication-article'), description: 'Long. '.repeat(20), rights: [{ id: 'mit' }] },
  access: { files: 'public' },
  custom_fields: { 'journal:journal': { title: 'Tides' } },
};

/** For each policy, a document that fails all its rules and one that meets them. */
const EXAMPLES = {
  dataset: [{ metadata: { description: 'Short' }, access: { files: 'public' } }, DESCRIBED],
  publication: [
    { metadata: { ...resource('publication-article'), description: 'Short' }, access: { files: 'public' } },
    DESCRIBED,
  ],
  'eu-funded': [{ metadata: resource('publication-article'), access: { files: 'public' } }, DESCRIBED],
  findable: [
    { metadata: { description: 'Short', creators: [{}] } },
    { metadata: { description: 'Long. '.repeat(20), subjects: [{}, {}, {}], creators: [{}, orcid] } },
  ],
  'open-data': [
    {
      metadata: resource('dataset'),
      access: { files: 'restricted', embargo: { active: false, until: '2020-01-01' } },
    },
    {
      metadata: { ...resource('dataset'), rights: [{ id: 'cc0-1.0' }] },
      access: { files: 'restricted', embargo: { active: true, until: '2040-01-01' } },
    },
  ],
  software: [
    { metadata: { ...resource('software'), version: ' ' } },
    { metadata: { ...resource('software'), version: '1.0', rights: [{}], related_identifiers: [{}] } },
  ],
  funded: [
    { metadata: { ...resource('publication-article'), funding: [{ funder: {} }] } },
    {
      metadata: { ...resource('publication-article'), funding: [{ award: { number: '7' } }] },
      custom_fields: { 'journal:journal': { title: 'Tides' } },
    },
  ],
  subcommunities: [{ metadata: {} }, { metadata: { description: 'Tide data' } }],
};

describe.each(READY_POLICIES)('$title', ({ id, title, configs, rules, target }) => {
  test('is valid and free of warnings', () => {
    expect(reviewRules({ title, rules }, target)).toEqual({ faults: [], warnings: [] });
    expect(configs.flatMap((config) => new Catalogue().parse(config).warnings)).toEqual([]);
  });

  test('has only rules that can both fail and pass', () => {
    const compiled = compileRules({ rules } as never);
    const outcomes = EXAMPLES[id].map((document) =>
      compiled.run(document).rules.map(({ outcome }) => outcome),
    );
    expect(outcomes).toEqual([rules.map(() => 'failed'), rules.map(() => 'passed')]);
  });
});

test('the policy for datasets judges 120,000 members within one budget', () => {
  const keys = ['a.zip', 'b.zip', 'c.zip', 'README'];
  const members = (key) =>
    Array.from({ length: 40_000 }, (_, at) => ({ name: `${key[0]}/photos/IMG_${at}.jpg`, size: 9 }));
  const facts = new Map(
    keys.map((key) => [
      key,
      key === 'README' ? { readme: { text: 'See IMG_*.jpg', words: 60 } } : { members: members(key) },
    ]),
  );
  const record = { files: { entries: Object.fromEntries(keys.map((key) => [key, { size: 9 }])) } };
  const checks = readyPolicies()
    .find(({ id }) => id === 'dataset')
    .configs.map((config) => new Catalogue().compile(config));
  const results = new Budget().payFor(() =>
    checks.filter(({ inspects }) => inspects).map((check) => check.run(record, facts)),
  );
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});
