import { existsSync, readFileSync } from 'node:fs';

const POLICY = new URL('../../../shared/rules/funder-policy.json', import.meta.url);
const RECORDS = new URL('../../../shared/records/inveniordm.jsonl', import.meta.url);

export function loadInputs() {
  if (!existsSync(POLICY) || !existsSync(RECORDS)) {
    const records = Array.from({ length: 111 }, (_, index) => generatedRecord(index));
    const description = `${records.length} generated records and a built-in policy, since ../shared is absent`;
    return { policy: builtInPolicy(), records, description };
  }
  const lines = readFileSync(RECORDS, 'utf8').trim().split('\n');
  return {
    policy: JSON.parse(readFileSync(POLICY, 'utf8')),
    records: lines.map((line) => JSON.parse(line)),
    description: `${lines.length} real records and the funder policy of ../shared`,
  };
}

export function creator(index, identified) {
  const identifiers = [{ scheme: 'orcid', identifier: '0000-0002-1825-0097' }];
  const person = { type: 'personal', given_name: 'Ada', family_name: `Example ${index}` };
  return {
    person_or_org: { ...person, ...(identified && { identifiers }) },
    affiliations: [{ name: `Institute ${index % 17}` }],
  };
}

function generatedRecord(index) {
  const pick = (...choices) => choices[index % choices.length];
  const people = (length) => Array.from({ length }, (_, at) => creator(index + at, (index + at) % 5 > 0));
  const files = pick(2, 5, 9, 14);
  return {
    id: `generated-${index}`,
    access: { record: 'public', files: 'public' },
    metadata: {
      title: `Readings of ${pick('tide', 'rain', 'wind')} gauge ${index}`,
      description: `Hourly readings from station ${index}, with notes on calibration. `.repeat(pick(5, 30)),
      resource_type: { id: pick('dataset', 'publication-article', 'software', 'dataset', 'poster') },
      publication_date: `${2000 + (index % 25)}-05-17`,
      creators: people(pick(1, 2, 3, 4, 6, 9, 2)),
      contributors: people(pick(0, 0, 2)),
      rights: pick(['cc-by-4.0'], ['mit'], ['cc0-1.0', 'other'], []).map((id) => ({ id })),
      funding: pick(['00k4n6c32'], [], ['021nxhr62']).map((id) => ({ funder: { id } })),
    },
    custom_fields: pick({}, { 'journal:journal': { title: 'Gauges' } }),
    files: {
      enabled: true,
      entries: Array.from({ length: files }, (_, at) => ({
        key: `readings-${at}.csv`,
        size: 1000 * (at + 1),
        checksum: `md5:${String(index * at).padStart(32, '0')}`,
      })),
    },
  };
}

function builtInPolicy() {
  const field = (path) => ({ type: 'field', path });
  const is = (path, operator, right) => ({ type: 'comparison', left: field(path), operator, right });
  const list = (operator, path, predicate = {}) => ({ type: 'list', operator, path, predicate });
  const kind = (...ids) => is('metadata.resource_type.id', 'in', ids);
  const licensed = (...ids) => list('any', 'metadata.rights', is('id', 'in', ids));
  const identified = (path) => list('all', path, list('any', 'person_or_org.identifiers', field('scheme')));
  const rules = [
    ['licence', 'error', list('exists', 'metadata.rights')],
    ['funder', 'error', list('any', 'metadata.funding', is('funder.id', '==', '00k4n6c32'))],
    ['journal', 'error', field('custom_fields.journal:journal.title'), kind('publication-article')],
    ['open-data', 'info', licensed('cc0-1.0', 'cc-by-4.0'), kind('dataset', 'poster')],
    ['open-code', 'info', licensed('mit', 'apache-2.0', 'gpl-3.0-only'), kind('software')],
    ['creators', 'warning', identified('metadata.creators')],
    ['contributors', 'info', identified('metadata.contributors'), list('exists', 'metadata.contributors')],
  ];
  return {
    rules: rules.map(([id, level, check, condition]) => ({
      id,
      level,
      message: `The record breaks the ${id} rule.`,
      checks: [check],
      ...(condition && { condition }),
    })),
  };
}
