import { ADMINS, everyone, only, type Row, type Scene, signedIn, unique } from './table.js';

const user: Scene = async ({ bystander }) => ({ id: bystander.id });
const authorsToken: Scene = ({ author }) => author.post('/user/tokens', {}, 201);

export const rows: Row[] = [
  ['GET /health', everyone()],
  ['GET /ping', everyone()],
  ['GET /vocabularies/:type', everyone(), async () => ({ type: 'licenses' })],
  ['GET /vocabularies/:type/:entry', everyone(), async () => ({ type: 'licenses', entry: 'mit' })],
  ['GET /me', signedIn()],
  ['GET /users', signedIn()],
  ['POST /session', everyone(400), undefined, {}],
  ['GET /session', everyone()],
  ['PUT /me/password', signedIn(400), undefined, {}],
  ['DELETE /session', signedIn(204)],
  ['GET /user/tokens', signedIn()],
  ['POST /user/tokens', signedIn(201)],
  ['DELETE /user/tokens/:id', '401 404 204 404 404 404 404 404', authorsToken],
  ['GET /admin/users', only(ADMINS)],
  [
    'POST /admin/users',
    only(ADMINS, 201),
    undefined,
    () => ({ email: `${unique()}@example.org`, name: 'New' }),
  ],
  ['GET /admin/users/:id', only(ADMINS), user],
  ['PUT /admin/users/:id', only(ADMINS), user, { name: 'Renamed' }],
];
