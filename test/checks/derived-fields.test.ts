import { useServer } from '../support/server.js';
import { askReview, makeCommunity, recordBody } from '../support/steps.js';

const server = useServer();

const equals = (path, right) => ({
  type: 'comparison',
  left: { type: 'field', path },
  operator: '==',
  right,
});
const creators = (family_name) => [
  {
    person_or_org: {
      type: 'personal',
      family_name,
      given_name: 'Ada',
      identifiers: [{ identifier: '0000-0002-1825-0097' }],
    },
  },
];

async function draftIn(configs, body) {
  const community = await makeCommunity(server, configs);
  const owner = await server.user('Depositor');
  const { id } = await owner.post('/records', body, 201);
  await askReview(owner, id, community.slug);
  return { owner, id };
}

test('rules see the derived name and scheme, follow their sources, and the draft stays as it was given', async () => {
  const checks = [
    equals('metadata.creators.0.person_or_org.name', 'Lind, Ada'),
    equals('metadata.creators.0.person_or_org.identifiers.0.scheme', 'orcid'),
  ];
  const config = { check_id: 'metadata', params: { rules: [{ id: 'lind', level: 'error', checks }] } };
  const body = recordBody({ creators: creators('Lind') });
  const { owner, id } = await draftIn([config], body);
  const outcome = async () => (await owner.get(`/records/${id}/draft/checks`)).hits[0].outcome;
  expect(await outcome()).toBe('passed');
  expect((await owner.get(`/records/${id}/draft`)).metadata).toEqual(body.metadata);

  await owner.put(`/records/${id}/draft`, recordBody({ creators: creators('Berg') }));
  expect(await outcome()).toBe('failed');
});
