import { join, newSlug, PARENT, PRIVATE } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { act, addMember, makeCommunity, submitted } from '../support/steps.js';
import { countsOf, found, search } from './moves.js';

const server = useServer();

test('communities are found by fields, words and type', async () => {
  const make = (metadata: object, settings = {}) =>
    makeCommunity(server, [], { slug: newSlug(), metadata, ...settings });
  const lab = await make({ title: 'Labor Grünwald', type: { id: 'organization' } }, PARENT);
  const project = await make({
    title: '水质 project',
    description: `Run by ${lab.slug}`,
    type: { id: 'project' },
  });
  const hidden = await make({ title: 'Grünwald archive', type: { id: 'event' } }, PRIVATE);
  await join(lab, project);
  const expected = {
    [`slug:${lab.slug}`]: [lab],
    [`parent.id:${lab.id}`]: [project],
    [`id:${hidden.id}`]: [],
    grunwald: [lab],
    'Gru\u0308nw': [lab],
    水质: [project],
    '_exists_:metadata.type AND NOT title:labor': [project],
  };
  for (const [q, communities] of Object.entries(expected))
    expect([q, await found(server.anonymous, q, '/communities')]).toEqual([
      q,
      communities.map(({ id }) => id),
    ]);

  const { hits, aggregations } = await server.anonymous.get('/communities?type=project');
  expect([hits.hits[0].id, hits.total, countsOf(aggregations.type)]).toEqual([
    project.id,
    1,
    { organization: 1, project: 1 },
  ]);
  await lab.owner.put(`/communities/${lab.id}`, { metadata: { title: 'Renamed' } });
  expect(await found(hidden.owner, 'title:grunwald', '/communities')).toEqual([hidden.id]);
  expect((await search(server.anonymous, 'metadata.name:x', '/communities', 400)).message).toMatch(
    '"metadata.name"',
  );
});

test('requests are found by fields and by the words of their titles', async () => {
  const [community, owner] = [await makeCommunity(server), await server.user('Zoé Grünwald')];
  const lichen = await submitted(owner, community, { title: 'Lichens of Åland' });
  const both = await submitted(owner, community, { title: 'The lichen and moss, 水质监测' });
  await act(community.curator, both.request, 'decline');
  const expected = {
    [`topic.record:${lichen.id}`]: [lichen],
    'lichen AND NOT moss': [lichen],
    aland: [lichen],
    '"lichen and"': [both],
    水质: [both],
    'title:he': [],
    'status:(declined OR cancelled)': [both],
    [`is_open:true receiver.community:${community.id}`]: [lichen],
    [`created_by.user:${owner.id} created:[now-1h TO *]`]: [lichen, both],
    'grunwald zoe': [lichen, both],
  };
  for (const [q, submissions] of Object.entries(expected))
    expect([q, await found(community.curator, q, '/requests?sort=oldest')]).toEqual([
      q,
      submissions.map(({ request }) => request.id),
    ]);
  expect((await search(owner, 'topic.draft:x', '/requests', 400)).message).toMatch('"topic.draft"');
});

test('people are found without accents in any case, and members sort by name', async () => {
  const community = await makeCommunity(server);
  const names = ['Zoé Bjørnstad', 'Élodie Straße', 'Юлия Орлова'];
  const [zoe, elodie, julia] = await Promise.all(names.map((name) => server.user(name)));
  for (const member of [zoe, elodie, julia]) await addMember(community.owner, community.id, member, 'reader');
  for (const [q, { id }] of Object.entries({
    'Bjornstad, Zoe': zoe,
    'E\u0301LODIE strasse': elodie,
    орлова: julia,
  }))
    expect([q, await found(zoe, q, '/users')]).toEqual([q, [id]]);
  const { hits } = await zoe.get(`/communities/${community.id}/members?sort=name&size=2&page=2`);
  expect([hits.total, ...hits.hits.map(({ member }) => member.name)]).toEqual([5, names[1], names[0]]);
});
