import { ADMINS, everyone, MANAGERS, only, OWNERS, type Row, type Scene, signedIn, unique } from './table.js';

const user: Scene = async ({ bystander }) => ({ id: bystander.id });
const authorsToken: Scene = ({ author }) => author.post('/user/tokens', {}, 201);

const invitationAs = (role: string) => ({ members: [{ type: 'email', id: 'guest@example.org' }], role });
const invited: Scene = async ({ owner, community: id }) => {
  const { invitations } = await owner.post(`/communities/${id}/invitations`, invitationAs('reader'), 201);
  return { id, invitation: invitations[0].id };
};
const invitedByAdministrator: Scene = async ({ admin }) => ({
  invitation: (await admin.post('/admin/invitations', { email: 'guest@example.org' }, 201)).id,
});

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
  ['GET /session/oidc', everyone(404)],
  ['GET /session/oidc/callback', everyone(404)],
  ['POST /password-resets', everyone(400), undefined, { email: 'someone@example.org' }],
  ['POST /links/actions/read', everyone(404), undefined, { secret: 'guessed' }],
  ['POST /links/actions/use', everyone(404), undefined, { secret: 'guessed' }],
  ['POST /admin/users/:id/password-reset', only(ADMINS, 201), user],
  ['GET /admin/invitations', only(ADMINS)],
  ['POST /admin/invitations', only(ADMINS, 201), undefined, { email: 'guest@example.org' }],
  ['DELETE /admin/invitations/:invitation', only(ADMINS, 204), invitedByAdministrator],
  ['GET /communities/:id/invitations', only(MANAGERS), invited],
  ['POST /communities/:id/invitations', only(MANAGERS, 201), invited, invitationAs('manager')],
  ['POST /communities/:id/invitations', only(OWNERS, 201), invited, invitationAs('owner')],
  ['DELETE /communities/:id/invitations/:invitation', only(MANAGERS, 204), invited],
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
