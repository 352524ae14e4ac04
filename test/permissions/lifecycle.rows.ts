import { ask, edit, newVersion, published as alone } from '../lifecycle/moves.js';
import { act, RESTRICTED } from '../support/steps.js';
import { community, restrictedCommunity } from './communities.rows.js';
import { published, restricted } from './scenes.js';
import {
  AUTHOR,
  BOTH_SIDES,
  CURATORS,
  everyone,
  MANAGERS,
  MEMBERS,
  newCommunity,
  only,
  OWNERS,
  type Row,
  type Scene,
  signedIn,
  unique,
} from './table.js';

const editing: Scene = async (world, actor) => ({
  id: (await edit(world.author, (await published(world, actor)).id)).id,
});
const nextVersion: Scene = async (world, actor) => ({
  id: (await newVersion(world.author, (await published(world, actor)).id)).id,
});
const outside: Scene = async ({ author }) => ({ id: await alone(author) });
const awaitingInclusion: Scene = async ({ author, community: id }) => {
  const record = await alone(author, {}, RESTRICTED);
  await ask(author, record, { id });
  await edit(author, record);
  return { id: record };
};
const holdingRecord: Scene = async (world, actor) => ({
  id: world.community,
  record: (await published(world, actor)).id,
});

const outsideParent: Scene = async ({ bystander }) => {
  const body = { slug: unique(), metadata: { title: 'Parent' }, children: { allow: true } };
  return { id: (await bystander.post('/communities', body, 201)).id };
};
const wouldBeChild: Scene = async (world, actor) => ({
  ...(await outsideParent(world, actor)),
  child: await newCommunity(world),
});
const asChild: Scene = async (world, actor) => {
  const { id, child } = await wouldBeChild(world, actor);
  const request = await world.owner.post(
    `/communities/${id}/actions/join-request`,
    { community_id: child },
    201,
  );
  await act(world.bystander, request, 'accept');
  return { id, child };
};
const newApplicant = () => ({ community: { slug: unique(), title: 'Child' } });
const asParent: Scene = async (world) => {
  const id = await newCommunity(world);
  await world.owner.put(`/communities/${id}`, { children: { allow: true } });
  const request = await world.bystander.post(`/communities/${id}/actions/join-request`, newApplicant(), 201);
  await act(world.curator, request, 'accept');
  return { id, child: request.topic.community };
};
const theCommunity = (_, world) => ({ communities: [{ id: world.community }] });

export const rows: Row[] = [
  ['POST /records/:id/draft', only(BOTH_SIDES, 201), published],
  ['GET /records/:id/draft', only(BOTH_SIDES), editing],
  ['POST /records/:id/draft/actions/publish', only(BOTH_SIDES, 202), editing],
  ['POST /records/:id/versions', only(AUTHOR, 201), published],
  ['POST /records/:id/draft/actions/files-import', only(BOTH_SIDES), nextVersion],
  ...['versions', 'versions/latest', 'communities'].flatMap((path): Row[] => [
    [`GET /records/:id/${path}`, everyone(), published],
    [`GET /records/:id/${path}`, only([...AUTHOR, ...MEMBERS]), restricted],
  ]),
  ['POST /records/:id/communities', only(AUTHOR), outside, theCommunity],
  ['GET /records/:id', only(BOTH_SIDES), awaitingInclusion],
  ['GET /records/:id/draft', only(AUTHOR), awaitingInclusion],
  // Who may remove which community is answered item by item.
  ['DELETE /records/:id/communities', signedIn(), published, theCommunity],
  [
    'DELETE /communities/:id/records',
    only(CURATORS),
    holdingRecord,
    ({ record }) => ({ records: [{ id: record }] }),
  ],
  ['POST /communities/:id/actions/join-request', signedIn(201), outsideParent, newApplicant],
  [
    'POST /communities/:id/actions/join-request',
    only(OWNERS, 201),
    wouldBeChild,
    ({ child }) => ({ community_id: child }),
  ],
  ['GET /communities/:id/subcommunities', everyone(), community],
  ['GET /communities/:id/subcommunities', only(MEMBERS), restrictedCommunity],
  ['DELETE /communities/:id/subcommunities/:child', only(MANAGERS, 204), asChild],
  ['DELETE /communities/:id/subcommunities/:child', only(MANAGERS, 204), asParent],
];
