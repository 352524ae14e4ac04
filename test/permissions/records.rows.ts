import { recordBody, RESTRICTED } from '../support/steps.js';
import { community, restrictedCommunity } from './communities.rows.js';
import { declined, draft, inReview, published, restricted, restrictedFiles, unsubmitted } from './scenes.js';
import {
  ADMINS,
  AUTHOR,
  BOTH_SIDES,
  everyone,
  MEMBERS,
  only,
  type Row,
  type Scene,
  signedIn,
} from './table.js';

const uploading: Scene = async (world, actor) => {
  const { id } = await inReview(world, actor);
  await world.author.post(`/records/${id}/draft/files`, [{ key: 'more.csv' }], 201);
  await world.author.put(`/records/${id}/draft/files/more.csv/content`, Buffer.from('1'));
  return { id, key: 'more.csv' };
};
const uploadingParts: Scene = async (world) => {
  const { id } = await inReview(world);
  const transfer = { type: 'M', parts: 2, part_size: 1 };
  await world.author.post(`/records/${id}/draft/files`, [{ key: 'more.csv', size: 2, transfer }], 201);
  return { id, key: 'more.csv', part: '1' };
};
const takenDown: Scene = async (world, actor) => {
  const { id } = await published(world, actor);
  await world.admin.delete(`/records/${id}/delete`);
  return { id };
};
const edited = recordBody({ title: 'Edited' }, { files: { enabled: true } });
const insiders = only([...AUTHOR, ...MEMBERS]);

export const rows: Row[] = [
  ['GET /records', everyone()],
  ['GET /user/records', signedIn()],
  ['GET /communities/:id/records', everyone(), community],
  ['GET /communities/:id/records', only(MEMBERS), restrictedCommunity],
  ['POST /records', signedIn(201), undefined, recordBody()],
  ['GET /records/:id', everyone(), published],
  ['GET /records/:id', insiders, restricted],
  ['GET /records/:id/draft', only(AUTHOR), unsubmitted],
  ['GET /records/:id/draft', only(BOTH_SIDES), inReview],
  ['GET /records/:id/draft', only(AUTHOR), declined],
  ['PUT /records/:id/draft', only(AUTHOR), unsubmitted, edited],
  ['PUT /records/:id/draft', only(BOTH_SIDES), inReview, edited],
  ['PUT /records/:id/draft', only(AUTHOR), inReview, { ...edited, ...RESTRICTED }],
  ['DELETE /records/:id/draft', only(AUTHOR, 204), draft],
  ['POST /records/:id/draft/actions/publish', only(AUTHOR, 202), draft],
  ['POST /records/:id/draft/files', only(BOTH_SIDES, 201), inReview, [{ key: 'more.csv' }]],
  ['PUT /records/:id/draft/files/:key/content', only(BOTH_SIDES), uploading, Buffer.from('2')],
  ['PUT /records/:id/draft/files/:key/content/:part', only(BOTH_SIDES), uploadingParts, Buffer.from('2')],
  ['POST /records/:id/draft/files/:key/commit', only(BOTH_SIDES), uploading],
  ['DELETE /records/:id/draft/files/:key', only(BOTH_SIDES, 204), inReview],
  [
    'PUT /admin/records/:id/owner',
    only(ADMINS, 204),
    published,
    (_, { bystander }) => ({ user: bystander.id }),
  ],
  ['DELETE /records/:id/delete', only(ADMINS, 204), published],
  ['POST /records/:id/restore', only(ADMINS), takenDown],
  ['GET /records/:id', everyone(410), takenDown],
  ['GET /admin/takedowns', only(ADMINS)],
  ['PUT /admin/takedowns/:id', only(ADMINS), takenDown, { note: 'Reworded' }],
  ['POST /admin/takedowns/:id/actions/purge', only(ADMINS), takenDown],
  // This server has no DataCite account; test/records/dois.test.ts has one.
  ['POST /records/:id/draft/pids/doi', only(BOTH_SIDES, 400), inReview],
  ['DELETE /records/:id/draft/pids/doi', only(BOTH_SIDES, 400), inReview],
  ['GET /admin/dois', only(ADMINS)],
  ['POST /admin/dois/actions/assign', only(ADMINS, 400)],
  ['GET /records/:id/files-archive', everyone(), published],
  ['GET /records/:id/files-archive', insiders, restrictedFiles],
  ...['files', 'files/:key', 'files/:key/content'].flatMap((path): Row[] => [
    [`GET /records/:id/draft/${path}`, only(BOTH_SIDES), inReview],
    [`GET /records/:id/${path}`, everyone(), published],
    [`GET /records/:id/${path}`, insiders, restrictedFiles],
  ]),
];
