import { randomUUID } from 'node:crypto';
import type { Client } from '../support/client.js';
import { query } from '../support/database.js';
import type { TestServer } from '../support/server.js';
import { act, makeDraft, publish } from '../support/steps.js';

type Known = { id: string };

export const PRIVATE = { access: { visibility: 'restricted' } };
export const PARENT = { children: { allow: true } };
export const DESCRIBED = { description: 'Hourly readings.' };
export const UNDESCRIBED = { description: undefined };

/** The id of a new record that is in no community. */
export async function published(owner: Client, metadata = {}, sections = {}): Promise<string> {
  return (await publish(owner, (await makeDraft(owner, metadata, sections)).id)).id;
}

export const edit = (who: Client, id: string) => who.post(`/records/${id}/draft`, undefined, 201);
export const newVersion = (who: Client, id: string) => who.post(`/records/${id}/versions`, undefined, 201);

const listed = (items: Known[]) => items.map(({ id }) => ({ id }));

export function askAll(who: Client, id: string, communities: Known[], options = {}) {
  return who.post(`/records/${id}/communities`, { communities: listed(communities), ...options });
}

/** The inclusion request. */
export async function ask(who: Client, id: string, community: Known, options = {}) {
  const { processed, errors } = await askAll(who, id, [community], options);
  expect(errors).toEqual([]);
  return processed[0].request;
}

export async function include(owner: Client, id: string, community: Known & { curator: Client }) {
  return act(community.curator, await ask(owner, id, community), 'accept');
}

export function leave(who: Client, id: string, ...communities: Known[]) {
  return who.delete(`/records/${id}/communities`, { communities: listed(communities) }, 200);
}

export async function expectIn(who: Client, id: string, ...communities: Known[]) {
  const { parent } = await who.get(`/records/${id}`);
  expect([...(parent.communities.ids ?? [])].sort()).toEqual(communities.map((each) => each.id).sort());
}

export const statusOf = async (who: Client, { id }: Known) => (await who.get(`/requests/${id}`)).status;

export function applyTo(parent: Known, child: Known & { owner: Client }, extra = {}, status = 201) {
  const body = { community_id: child.id, ...extra };
  return child.owner.post(`/communities/${parent.id}/actions/join-request`, body, status);
}

export async function join(
  parent: Known & { curator: Client },
  child: Known & { owner: Client },
  extra = {},
) {
  return act(parent.curator, await applyTo(parent, child, extra), 'accept');
}

export const newSlug = () => `s-${randomUUID().slice(0, 8)}`;

/** The communities, null for the instance, whose runs a listing shows. */
export const speakers = ({ hits }) => hits.map((run) => run.community_id).sort();

/** The fields that a gate's refusal names. */
export const fieldsOf = ({ errors }) => errors.map(({ field }) => field);

/** How many runs of the config are stored once the jobs have finished: no route shows one that has stopped counting. */
export async function storedRuns(server: TestServer, config: Known) {
  await server.settle();
  return (await query(server.databaseUrl, `SELECT id FROM check_runs WHERE config_id = '${config.id}'`))
    .length;
}
