import fc from 'fast-check';
import { EXPORT_FORMATS } from '#exports';
import { SEED, spoilt } from '../support/junk.js';
import { useServer } from '../support/server.js';
import { askReview, makeCommunity, makeDraft, recordBody } from '../support/steps.js';

const RECORD = recordBody(
  {
    description: '<p>Hourly readings</p>',
    creators: [
      {
        person_or_org: {
          type: 'personal',
          family_name: 'Example',
          identifiers: [{ scheme: 'orcid', identifier: '0000-0002-1825-0097' }],
        },
      },
    ],
    rights: [{ id: 'cc-by-4.0', title: { en: 'CC BY' } }],
    funding: [{ funder: { id: '00k4n6c32' }, award: { number: '1' } }],
    subjects: [{ subject: 'tides' }],
  },
  {
    access: { record: 'public', files: 'public', embargo: { active: false } },
    pids: { doi: { identifier: '10.1234/a' } },
  },
);

const field = (path: string) => ({ type: 'field', path });
const RULE = {
  id: 'a',
  level: 'warning',
  message: { en: 'Say more.' },
  description: '<b>Why</b>',
  error_path: 'metadata.rights',
  condition: { type: 'logical', operator: 'not', expressions: [field('metadata.version')] },
  checks: [
    { type: 'comparison', left: field('metadata.title'), operator: 'matches', right: '^Z' },
    { type: 'comparison', left: field('metadata.publication_date'), operator: '>', right: '2030' },
    {
      type: 'list',
      operator: 'all',
      path: 'metadata.rights',
      predicate: { type: 'comparison', left: field('id'), operator: 'in', right: ['mit'] },
    },
  ],
  fix: { command: 'set_field', arguments: ['metadata.version', '1'] },
};
const CONFIGS = [
  { check_id: 'metadata', params: { rules: [RULE] } },
  { check_id: 'author-pids', params: { types: ['orcid'] } },
  { check_id: 'funding-info', params: { funder: 'ec', award: '2' } },
  { check_id: 'license-type', params: { types: ['osi'], resource_types: ['dataset'] } },
  { check_id: 'file_formats', params: { deny: ['zip'] } },
];

const server = useServer();
const crashed = ({ hits }) => hits.filter(({ status }) => status === 'error').map(({ message }) => message);

test('a spoilt record is refused with a cause, or else checked, published, shown and audited', async () => {
  const { id: community, curator } = await makeCommunity(server, CONFIGS, {
    access: { review_policy: 'open' },
  });
  let published = 0;
  const property = fc.asyncProperty(spoilt(RECORD), async (record) => {
    const { status, body } = await curator.send('POST', '/records', record);
    if (status !== 201) return expect([status, typeof body.message]).toEqual([400, 'string']);
    const sent = JSON.stringify(record.metadata ?? {});
    expect(body.metadata).toEqual(sent === '[]' ? {} : JSON.parse(sent));
    await askReview(curator, body.id, community);
    expect(crashed(await curator.get(body.links.checks))).toEqual([]);
    // The records share a DOI, which is only a warning.
    if (body.errors.some(({ severity }) => severity !== 'warning'))
      return void (await curator.post(body.links['submit-review'], {}, 400));
    await curator.post(body.links['submit-review'], {}, 202);
    await curator.expect(200, 'GET', `${server.url}/records/${body.id}`, undefined, {
      accept: 'application/ld+json',
    });
    for (const { mediaType } of EXPORT_FORMATS)
      await curator.expect(200, 'GET', `/records/${body.id}`, undefined, { accept: mediaType });
    published++;
  });
  await fc.assert(property, { seed: SEED, numRuns: 120, endOnFailure: true });
  expect(published).toBeGreaterThan(30);

  await curator.get('/user/records?q=tide&size=1000');
  const { links } = await curator.post(`/communities/${community}/audits`, {}, 202);
  await server.settle();
  expect(await curator.get(links.self)).toMatchObject({ status: 'done', checked: published });
}, 180_000);

test('a spoilt config is refused with the path of its fault, or else runs without a crash', async () => {
  const { id: community, owner } = await makeCommunity(server);
  const draft = await makeDraft(owner, RECORD.metadata);
  await askReview(owner, draft.id, community);
  const outcomes = { refused: 0, saved: 0 };
  const configs = fc.oneof(
    spoilt(CONFIGS[0]),
    fc.constantFrom(...CONFIGS).chain((config) => spoilt(config, ['severity', 'order'])),
  );
  const property = fc.asyncProperty(configs, async (config) => {
    const { status, body } = await owner.send('POST', `/communities/${community}/checks`, config);
    outcomes[status === 201 ? 'saved' : 'refused']++;
    if (status !== 201) return expect([status, typeof body.errors[0]?.field]).toEqual([400, 'string']);
    await owner.put(draft.links.self, draft);
    expect(crashed(await owner.get(draft.links.checks))).toEqual([]);
    await owner.delete(body.links.self);
  });
  await fc.assert(property, { seed: SEED, numRuns: 200, endOnFailure: true });
  expect(Math.min(outcomes.refused, outcomes.saved)).toBeGreaterThan(20);
}, 180_000);
