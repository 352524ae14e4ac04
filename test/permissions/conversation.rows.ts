import { checklist, requestChanges } from '../review/moves.js';
import { submitted } from '../support/steps.js';
import { community } from './communities.rows.js';
import { draft, inReview, published, request, restrictedFiles } from './scenes.js';
import {
  AUTHOR,
  BOTH_SIDES,
  CURATORS,
  everyone,
  MANAGERS,
  MEMBERS,
  newCommunity,
  only,
  type Row,
  type Scene,
  signedIn,
} from './table.js';

const handedBack: Scene = async (world, actor) => {
  const { id } = await request(world, actor);
  await requestChanges(world.curator, { id });
  return { id };
};
const withChecklist: Scene = async (world) => {
  const id = await newCommunity(world);
  await world.owner.post(`/communities/${id}/checks`, checklist('sound'), 201);
  return { id: (await submitted(world.author, { id })).request.id };
};
const restrictedCommunity: Scene = async (world) => ({
  id: await newCommunity(world, { visibility: 'restricted' }),
});

const file = { file: '- check_id: readme' };

export const rows: Row[] = [
  [
    'POST /requests/:id/actions/request-changes',
    only(CURATORS),
    request,
    { payload: { content: 'Not yet.' } },
  ],
  ['POST /requests/:id/actions/resubmit', only(AUTHOR), handedBack],
  ['PUT /requests/:id/assignee', only(CURATORS), request, (_, { manager }) => ({ user: manager.id })],
  ['GET /requests/:id/changes', only(BOTH_SIDES), request],
  // Each request is refused by itself, in the answer.
  ['POST /requests/actions/accept', signedIn(), request, ({ id }) => ({ requests: [{ id }] })],
  ['POST /requests/:id/actions/tick', only(CURATORS), withChecklist, { item: 'sound' }],
  ['POST /requests/:id/actions/untick', only(CURATORS), withChecklist, { item: 'sound' }],
  ['GET /user/notifications', signedIn()],
  ['POST /user/notifications/actions/read', signedIn()],
  ['GET /records/:id/files/:key/preview', everyone(), published],
  ['GET /records/:id/files/:key/preview', only([...AUTHOR, ...MEMBERS]), restrictedFiles],
  ['GET /records/:id/draft/files/:key/preview', only(AUTHOR), draft],
  ['GET /records/:id/draft/files/:key/preview', only(BOTH_SIDES), inReview],
  ['GET /communities/:id/policy', everyone(), community],
  ['GET /communities/:id/policy', only(MEMBERS), restrictedCommunity],
  ['GET /communities/:id/policy/export', only(MANAGERS), community],
  ['POST /communities/:id/policy/actions/preview', only(MANAGERS), community, file],
  ['POST /communities/:id/policy/actions/import', only(MANAGERS), community, file],
];
