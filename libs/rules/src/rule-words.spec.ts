import { reviewRules } from './review-rules.js';
import { compileRules } from './rule-set.js';

const field = (path) => ({ type: 'field', path });
const compare = (path, operator, right) => ({ type: 'comparison', left: field(path), operator, right });
const licence = (operator, right) => ({
  type: 'list',
  operator: 'any',
  path: 'metadata.rights',
  predicate: compare('id', operator, right),
});
const setOf = (check) => ({ rules: [{ id: 'rule-1', checks: [check] }] });

it.each([
  [field('metadata.publisher'), '“Publisher” is given'],
  [compare('metadata.description', 'min', 1000), '“Description” has at least 1,000 characters'],
  [compare('metadata.subjects', 'min', 3), '“Keywords and subjects” has at least 3 entries'],
  [compare('metadata.publication_date', '>=', '2020'), '“Publication date” is no earlier than “2020”'],
  [licence('in', ['mit', 'cc0-1.0']), '“Licences” has an entry where “Licence” is “mit” or “cc0-1.0”'],
  [{ type: 'logical', operator: 'not', expressions: [field('metadata.title')] }, '“Title” is left out'],
  [
    {
      type: 'logical',
      operator: 'or',
      expressions: [
        compare('pids.doi.identifier', 'is', 'doi'),
        compare('metadata.version', 'matches', '\\S'),
      ],
    },
    '“DOI” is a valid DOI or “Version” is filled in',
  ],
])('words a message for rule %#, which has none', (check, words) => {
  const { diagnostics } = compileRules(setOf(check)).run({ metadata: { title: 'Tides' } });
  expect(diagnostics).toMatchObject([{ message: `Make sure that ${words}.` }]);
});

it("warns of a title where a licence's id is compared", () => {
  expect(reviewRules(setOf(licence('^=', 'CC BY')), 'record').warnings).toMatchObject([
    { message: expect.stringContaining('"cc-by"') },
  ]);
  expect(reviewRules(setOf(licence('^=', 'cc-by')), 'record').warnings).toEqual([]);
});
