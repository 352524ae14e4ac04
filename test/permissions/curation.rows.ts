import { approvals, draftRun } from '../curation/moves.js';
import { submitted } from '../support/steps.js';
import {
  AUTHOR,
  BOTH_SIDES,
  CURATORS,
  newCommunity,
  only,
  type Row,
  type Scene,
  type World,
} from './table.js';

async function submittedUnder(world: World, config: object) {
  const id = await newCommunity(world);
  await world.owner.post(`/communities/${id}/checks`, config, 201);
  return submitted(world.author, { id });
}

const failedRun: Scene = async (world) => {
  const config = { check_id: 'funding-info', params: { funder: 'ec' }, severity: 'warning' };
  return { run: (await draftRun(world.author, (await submittedUnder(world, config)).id)).id };
};
const awaitingCurators: Scene = async (world) => ({
  id: (await submittedUnder(world, approvals())).request.id,
});
const awaitingMembers: Scene = async (world) => ({
  id: (await submittedUnder(world, approvals({ role: 'reader' }))).request.id,
});

const reason = { reason: 'It had no funder.' };

export const rows: Row[] = [
  ['POST /check-runs/:run/actions/waive', only(CURATORS), failedRun, reason],
  ['POST /check-runs/:run/actions/request-waiver', only(AUTHOR, 201), failedRun, reason],
  ['POST /check-runs/:run/actions/apply', only(BOTH_SIDES), failedRun, { action: 0 }],
  // An administrator is no member, so their approval would not count.
  ['POST /requests/:id/actions/approve', '401 403 403 403 200 200 200 403', awaitingCurators],
  ['POST /requests/:id/actions/approve', '401 403 403 200 200 200 200 403', awaitingMembers],
];
