import { runOf, WAITING } from '../background/runs.js';
import { PASS, useService } from '../support/services.js';
import { submitted } from '../support/steps.js';
import { ADMINS, BOTH_SIDES, everyone, newCommunity, only, type Row, type Scene, unique } from './table.js';

const service = useService(() => ({ status: 202, body: { status_url: '/status' } }));
const details = () => ({ name: unique(), url: service.url, secret: service.secret });

const registered: Scene = async ({ admin }) => ({ name: (await service.register(admin, details())).name });

const waitingRun: Scene = async (world, actor) => {
  const { name } = await registered(world, actor);
  const id = await newCommunity(world);
  await world.owner.post(`/communities/${id}/checks`, service.config({ params: { service: name } }), 201);
  const draft = await submitted(world.author, { id });
  return { run: (await runOf(world.author, draft.id, WAITING)).id };
};

const cancelledRun: Scene = async (world, actor) => {
  const { run } = await waitingRun(world, actor);
  await world.author.post(`/check-runs/${run}/actions/cancel`);
  return { run };
};

export const rows: Row[] = [
  ['GET /admin/services', only(ADMINS)],
  ['POST /admin/services', only(ADMINS, 201), undefined, details],
  ['GET /admin/services/:name', only(ADMINS), registered],
  ['PUT /admin/services/:name', only(ADMINS), registered, { secret: 'another' }],
  ['DELETE /admin/services/:name', only(ADMINS, 204), registered],
  ['POST /check-runs/:run/actions/retry', only(BOTH_SIDES), cancelledRun],
  ['POST /check-runs/:run/actions/refresh', only(BOTH_SIDES), waitingRun],
  ['POST /check-runs/:run/actions/cancel', only(BOTH_SIDES), waitingRun],
  // These take the run's own tokens, and nobody's personal one.
  ['PUT /check-runs/:run/result', everyone(401), waitingRun, PASS],
  ['GET /check-runs/:run/landing-page', everyone(401), waitingRun],
];
