import type { Client } from '../support/client.js';
import type { TestServer } from '../support/server.js';
import { addMember, requiring } from '../support/steps.js';

type Known = { id: string };

/** Lets people submit without the field, and holds the accept. */
export const needing = (key: string, level = 'error') => requiring(key, level, { enforce_at: 'accept' });

export const approvals = (params = {}) => ({
  check_id: 'required-approvals',
  severity: 'error',
  params: { count: 1, ...params },
});

export const LICENCE = {
  check_id: 'license-type',
  severity: 'error',
  enforce_at: 'accept',
  params: { types: ['cc'] },
};
export const licensed = (id: string) => ({ rights: [{ id }] });

export const draftRun = async (who: Client, id: string) =>
  (await who.get(`/records/${id}/draft/checks`)).hits[0];
export const recordRun = async (who: Client, id: string) => (await who.get(`/records/${id}/checks`)).hits[0];
export const requestRun = async (who: Client, { id }: Known) =>
  (await who.get(`/requests/${id}/checks`)).hits[0];

export const waive = (who: Client, run: Known, status = 200, body = {}) =>
  who.post(`/check-runs/${run.id}/actions/waive`, { reason: 'Agreed by mail.', ...body }, status);

export const askWaiver = (who: Client, run: Known, status = 201) =>
  who.post(`/check-runs/${run.id}/actions/request-waiver`, { reason: 'The funder insists.' }, status);

/** The log entries of a request, each with its author. */
export async function logOf(who: Client, { id }: Known) {
  const { hits } = await who.get(`/requests/${id}/timeline`);
  return hits.hits
    .filter(({ type }) => type === 'L')
    .map(({ payload, created_by }) => ({ ...payload, by: created_by.user }));
}

export async function newMember(server: TestServer, community: Known & { owner: Client }, role: string) {
  const member = await server.user(role);
  await addMember(community.owner, community.id, member, role);
  return member;
}

export const dismiss = ({ id, owner }: Known & { owner: Client }, member: Client) =>
  owner.delete(`/communities/${id}/members`, { members: [{ type: 'user', id: member.id }] });
