import { ended, importRecords } from '../oversight/steps.js';
import { query } from '../support/database.js';
import { requiring } from '../support/steps.js';
import { published, restricted } from './scenes.js';
import {
  ADMINS,
  AUTHOR,
  CURATORS,
  everyone,
  MANAGERS,
  MEMBERS,
  newCommunity,
  only,
  type Row,
  type Scene,
} from './table.js';

const community: Scene = async (world) => ({ id: await newCommunity(world) });

const finishedAudit: Scene = async (world) => {
  const id = await newCommunity(world);
  await world.owner.post(`/communities/${id}/checks`, requiring('rights'), 201);
  await importRecords(world.server, { id }, [{}]);
  const audit = await ended(world, await world.curator.post(`/communities/${id}/audits`, undefined, 202));
  return { id, audit: audit.id };
};

// A real one would be over before it could be cancelled.
const runningAudit: Scene = async (world, actor) => {
  const params = await finishedAudit(world, actor);
  await query(
    world.server.databaseUrl,
    `UPDATE check_audits SET status = 'running' WHERE id = '${params.audit}'`,
  );
  return params;
};

export const rows: Row[] = [
  ['POST /communities/:id/checks/actions/preview', only(MANAGERS), community, requiring('rights')],
  ['POST /communities/:id/audits', only(CURATORS, 202), community],
  ['GET /communities/:id/audits', only(CURATORS), finishedAudit],
  ['GET /communities/:id/audits/:audit', only(CURATORS), finishedAudit],
  ['GET /communities/:id/audits/:audit/report', only(CURATORS), finishedAudit],
  // Those who are let in are told to name a rule.
  ['GET /communities/:id/audits/:audit/records', only(CURATORS, 400), finishedAudit],
  ['POST /communities/:id/audits/:audit/actions/cancel', only(CURATORS), runningAudit],
  ['POST /communities/:id/audits/:audit/actions/notify', only(CURATORS, 202), finishedAudit],
  ['GET /records/:id/badge.svg', everyone(), published],
  ['GET /records/:id/badge.svg', only([...AUTHOR, ...MEMBERS]), restricted],
  ['GET /admin/runs', only(ADMINS)],
];
