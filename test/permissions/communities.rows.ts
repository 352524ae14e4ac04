import { addMember } from '../support/steps.js';
import {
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

export const community: Scene = async (world) => ({ id: await newCommunity(world) });
export const restrictedCommunity: Scene = async (world) => ({
  id: await newCommunity(world, { visibility: 'restricted' }),
});
const withBystander: Scene = async (world) => {
  const id = await newCommunity(world);
  await addMember(world.owner, id, world.bystander, 'reader');
  return { id };
};
const bystanderAs =
  (role?: string) =>
  (_, { bystander }) => ({ members: [{ type: 'user', id: bystander.id }], role });

export const rows: Row[] = [
  ['GET /communities', everyone()],
  ['GET /user/communities', signedIn()],
  ['POST /communities', signedIn(201), undefined, () => ({ slug: unique(), metadata: { title: 'New' } })],
  ['GET /communities/:id', everyone(), community],
  ['GET /communities/:id', only(MEMBERS), restrictedCommunity],
  ['PUT /communities/:id', only(OWNERS), community, { metadata: { title: 'Renamed' } }],
  ['DELETE /communities/:id', only(OWNERS, 204), community],
  ['GET /communities/:id/members', only(MEMBERS), community],
  ['POST /communities/:id/members', only(MANAGERS, 204), community, bystanderAs('manager')],
  ['POST /communities/:id/members', only(OWNERS, 204), community, bystanderAs('owner')],
  ['PUT /communities/:id/members', only(MANAGERS, 204), withBystander, bystanderAs('curator')],
  ['PUT /communities/:id/members', only(OWNERS, 204), withBystander, bystanderAs('owner')],
  ['DELETE /communities/:id/members', only(MANAGERS, 204), withBystander, bystanderAs()],
];
