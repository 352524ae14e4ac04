import { requiring } from '../support/steps.js';
import { inReview, published, request, restricted } from './scenes.js';
import {
  ADMINS,
  AUTHOR,
  BOTH_SIDES,
  everyone,
  MANAGERS,
  MEMBERS,
  newCommunity,
  only,
  type Row,
  type Scene,
} from './table.js';

// Disabled, so that the instance-wide ones leave other rows alone.
const config = requiring('title', 'error', { enabled: false });

const communityConfig: Scene = async (world) => {
  const id = await newCommunity(world);
  return { id, config: (await world.owner.post(`/communities/${id}/checks`, config, 201)).id };
};
const instanceConfig: Scene = async ({ admin }) => ({
  config: (await admin.post('/admin/checks', config, 201)).id,
});

function configRows(path: string, allowed: string[], scene: Scene): Row[] {
  return [
    [`GET ${path}`, only(allowed), scene],
    [`POST ${path}`, only(allowed, 201), scene, config],
    [`GET ${path}/:config`, only(allowed), scene],
    [`PUT ${path}/:config`, only(allowed), scene, config],
    [`DELETE ${path}/:config`, only(allowed, 204), scene],
    [`GET ${path}/:config/revisions`, only(allowed), scene],
  ];
}

function resultRows(path: string, statuses: string, scene: Scene): Row[] {
  const itsRun: Scene = async (world, actor) => {
    const params = await scene(world, actor);
    const { hits } = await world.admin.get(path.replace(/:(\w+)/g, (_, name) => params[name]));
    return { ...params, run: hits[0].id };
  };
  return [
    [`GET ${path}`, statuses, scene],
    [`GET ${path}/:run`, statuses, itsRun],
  ];
}

export const rows: Row[] = [
  ['GET /checks', everyone()],
  ['GET /checks/policies', everyone()],
  ...configRows('/communities/:id/checks', MANAGERS, communityConfig),
  ...configRows('/admin/checks', ADMINS, instanceConfig),
  ...resultRows('/records/:id/draft/checks', only(BOTH_SIDES), inReview),
  ...resultRows('/records/:id/draft/:community/checks', only(BOTH_SIDES), inReview),
  ...resultRows('/records/:id/checks', everyone(), published),
  ...resultRows('/records/:id/checks', only([...AUTHOR, ...MEMBERS]), restricted),
  ...resultRows('/requests/:id/checks', only(BOTH_SIDES), request),
];
