import { randomUUID } from 'node:crypto';
import type { Client } from '../support/client.js';
import type { TestServer } from '../support/server.js';
import { addMember, requiring } from '../support/steps.js';

/** The columns of a row. `author` owns the record and is no member; `owner` owns the community. */
export const ACTORS = [
  'anonymous',
  'stranger',
  'author',
  'reader',
  'curator',
  'manager',
  'owner',
  'admin',
] as const;

export type World = Record<(typeof ACTORS)[number] | 'bystander', Client> & {
  server: TestServer;
  community: string;
};

/** Sets things up, and gives the values of the route's parameters. Its name appears in the test's. */
export type Scene = (world: World, actor: Client) => Promise<Record<string, string>>;
type Body = object | ((params: Record<string, string>, world: World) => object);
export type Row = [route: string, statuses: string, scene?: Scene, body?: Body];

export const everyone = (ok = 200) => Array(8).fill(ok).join(' ');
export const signedIn = (ok = 200) => `401 ${Array(7).fill(ok).join(' ')}`;

/** These succeed, and so does an administrator; anonymous gets 401 and the rest 403. */
export function only(allowed: string[], ok = 200) {
  const refusal = (actor: string) => (actor === 'anonymous' ? 401 : 403);
  return ACTORS.map((actor) => ([...allowed, 'admin'].includes(actor) ? ok : refusal(actor))).join(' ');
}

export const ADMINS = [];
export const AUTHOR = ['author'];
export const OWNERS = ['owner'];
export const MANAGERS = ['manager', ...OWNERS];
export const CURATORS = ['curator', ...MANAGERS];
export const MEMBERS = ['reader', ...CURATORS];
export const BOTH_SIDES = [...AUTHOR, ...CURATORS];

export const unique = () => `x${randomUUID().slice(0, 8)}`;

export async function newCommunity(world: World, access = {}): Promise<string> {
  const { id } = await world.owner.post(
    '/communities',
    { slug: unique(), metadata: { title: 'Ocean' }, access },
    201,
  );
  for (const role of ['reader', 'curator', 'manager']) await addMember(world.owner, id, world[role], role);
  return id;
}

export async function makeWorld(server: TestServer): Promise<World> {
  const world = { server, anonymous: server.anonymous, admin: server.admin } as World;
  for (const name of [...ACTORS, 'bystander']) world[name] ??= await server.user(name);
  world.community = await newCommunity(world);
  await world.owner.post(`/communities/${world.community}/checks`, requiring('title'), 201);
  return world;
}
