import {
  accepted,
  addMember,
  amend,
  makeCommunity,
  recordBody,
  requiring,
  RESTRICTED,
  submitted,
} from '../support/steps.js';
import {
  accepting,
  communitiesOf,
  expectSerial,
  ORDERS,
  publishedAs,
  publishing,
  race,
  stateOf,
  statusesOf,
  useRaceServer,
} from './race.js';

const server = useRaceServer();
const HIDDEN = { access: { visibility: 'restricted' } };
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

const deleting = (community) => () => community.owner.send('DELETE', `/communities/${community.id}`);
const restricting = (community) => () => community.owner.send('PUT', `/communities/${community.id}`, HIDDEN);
const visibilityOf = async ({ id }) => (await server.admin.get(`/communities/${id}`)).access.visibility;
const parentOf = async ({ id }) => (await server.admin.get(`/communities/${id}`)).parent?.id ?? null;

/** A parent, and the call by which it accepts `child`. */
async function applyToParent(child, configs: object[], settings = {}) {
  const parent = await makeCommunity(server, configs, { children: { allow: true }, ...settings });
  for (const member of [child.owner, owner]) await addMember(parent.owner, parent.id, member, 'reader');
  const request = await child.owner.post(
    `/communities/${parent.id}/actions/join-request`,
    { community_id: child.id },
    201,
  );
  return { parent, joining: accepting(parent.curator, request) };
}

/** A restricted record in the community, with an edit that would make it public. */
async function aboutToOpen(community) {
  const { id } = await accepted(owner, community, {}, RESTRICTED);
  await owner.post(`/records/${id}/draft`, undefined, 201);
  await owner.put(`/records/${id}/draft`, recordBody({}, { access: { record: 'public', files: 'public' } }));
  return id;
}

async function retitled(community) {
  const { id } = await accepted(owner, community);
  await owner.post(`/records/${id}/draft`, undefined, 201);
  await amend(owner, id, { title: 'Edited' });
  return id;
}

describe.each(ORDERS)('%s (%#)', (order) => {
  test('deleting the community against accept', async () => {
    const community = await makeCommunity(server, [requiring('title')]);
    const { id, request } = await submitted(owner, community);
    // An administrator keeps the right to accept when the community's roles are gone.
    const answers = await race(server, order, [deleting(community), accepting(server.admin, request)]);
    expectSerial(
      order,
      {
        statuses: statusesOf(answers),
        state: await stateOf(owner, request),
        in: await communitiesOf(owner, id),
      },
      { statuses: [204, 409], state: 'cancelled', in: null },
      { statuses: [204, 200], state: 'accepted', in: [] },
    );
  });

  test('deleting the community against publish', async () => {
    const community = await makeCommunity(server, [requiring('title')]);
    const id = await retitled(community);
    const answers = await race(server, order, [deleting(community), publishing(owner, id)]);
    expect(statusesOf(answers)).toEqual([204, 202]);
    expect((await publishedAs(owner, id)).metadata.title).toBe('Edited');
    expect(await communitiesOf(owner, id)).toEqual([]);
    expect((await owner.get(`/records/${id}/checks`)).hits).toEqual([]);
  });

  test('restricting the community against accepting a public record', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submitted(owner, community);
    const answers = await race(server, order, [
      restricting(community),
      accepting(community.curator, request),
    ]);
    expectSerial(
      order,
      {
        statuses: statusesOf(answers),
        community: await visibilityOf(community),
        in: await communitiesOf(owner, id),
      },
      { statuses: [200, 400], community: 'restricted', in: null },
      { statuses: [400, 200], community: 'public', in: [community.id] },
    );
  });

  test('restricting the community against publishing a record as public', async () => {
    const community = await makeCommunity(server);
    const id = await aboutToOpen(community);
    const answers = await race(server, order, [restricting(community), publishing(owner, id)]);
    const { access } = await publishedAs(owner, id);
    expectSerial(
      order,
      { statuses: statusesOf(answers), community: await visibilityOf(community), record: access.record },
      { statuses: [200, 400], community: 'restricted', record: 'restricted' },
      { statuses: [400, 202], community: 'public', record: 'public' },
    );
  });

  test('joining a stricter parent against accept', async () => {
    const child = await makeCommunity(server);
    const { id, request } = await submitted(owner, child);
    const { parent, joining } = await applyToParent(child, [requiring('description')]);
    const answers = await race(server, order, [joining, accepting(child.curator, request)]);
    expectSerial(
      order,
      { statuses: statusesOf(answers), in: await communitiesOf(owner, id) },
      { statuses: [200, 400], in: null },
      { statuses: [200, 200], in: [child.id, parent.id].toSorted() },
    );
  });

  test('joining a stricter parent against publish', async () => {
    const child = await makeCommunity(server);
    const id = await retitled(child);
    const { parent, joining } = await applyToParent(child, [requiring('description')]);
    const answers = await race(server, order, [joining, publishing(owner, id)]);
    expectSerial(
      order,
      { statuses: statusesOf(answers), title: (await publishedAs(owner, id)).metadata.title },
      { statuses: [200, 400], title: recordBody().metadata.title },
      { statuses: [200, 202], title: 'Edited' },
    );
    expect(await communitiesOf(owner, id)).toEqual([child.id, parent.id].toSorted());
  });

  test('joining a restricted parent against accepting a public record', async () => {
    const child = await makeCommunity(server);
    const { id, request } = await submitted(owner, child);
    const { parent, joining } = await applyToParent(child, [], HIDDEN);
    const answers = await race(server, order, [joining, accepting(child.curator, request)]);
    expectSerial(
      order,
      { statuses: statusesOf(answers), parent: await parentOf(child), in: await communitiesOf(owner, id) },
      { statuses: [200, 400], parent: parent.id, in: null },
      { statuses: [400, 200], parent: null, in: [child.id] },
    );
  });

  test('joining a restricted parent against publishing a record as public', async () => {
    const child = await makeCommunity(server);
    const id = await aboutToOpen(child);
    const { parent, joining } = await applyToParent(child, [], HIDDEN);
    const answers = await race(server, order, [joining, publishing(owner, id)]);
    const { access } = await publishedAs(owner, id);
    expectSerial(
      order,
      { statuses: statusesOf(answers), parent: await parentOf(child), record: access.record },
      { statuses: [200, 400], parent: parent.id, record: 'restricted' },
      { statuses: [400, 202], parent: null, record: 'public' },
    );
  });
});
