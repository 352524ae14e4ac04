import { randomUUID } from 'node:crypto';
import type { Client } from './client.js';
import type { TestServer } from './server.js';

/** The least that may be published, with `metadata` and other sections laid over it. */
export function recordBody(metadata = {}, sections = {}) {
  return {
    metadata: {
      title: 'Tide gauge readings',
      resource_type: { id: 'dataset' },
      publication_date: '2024-05-17',
      creators: [{ person_or_org: { type: 'personal', given_name: 'Ada', family_name: 'Example' } }],
      ...metadata,
    },
    files: { enabled: false },
    ...sections,
  };
}

export const RESTRICTED = { access: { record: 'restricted', files: 'restricted' } };

/** A `metadata` config with one rule: `metadata.KEY` must be there. */
export function requiring(key: string, level = 'error', settings = {}) {
  const checks = [{ type: 'field', path: `metadata.${key}` }];
  const rules = [{ id: `needs-${key}`, message: `Give the ${key}.`, level, checks }];
  return { check_id: 'metadata', params: { rules }, ...settings };
}

export function addMember(by: Client, communityId: string, member: Client, role: string) {
  return by.post(
    `/communities/${communityId}/members`,
    { members: [{ type: 'user', id: member.id }], role },
    204,
  );
}

/** A community with an owner and a curator of its own, and these configs. */
export async function makeCommunity(server: TestServer, configs: object[] = [], settings = {}) {
  const [owner, curator] = [await server.user('Community Owner'), await server.user('Curator')];
  const body = { slug: `c-${randomUUID().slice(0, 8)}`, metadata: { title: 'Ocean data' }, ...settings };
  const { id, slug } = await owner.post('/communities', body, 201);
  await addMember(owner, id, curator, 'curator');
  const addConfig = (config: object) => owner.post(`/communities/${id}/checks`, config, 201);
  const saved = [];
  for (const config of configs) saved.push(await addConfig(config));
  return { id, slug, owner, curator, configs: saved, addConfig };
}

export function makeDraft(owner: Client, metadata = {}, sections = {}) {
  return owner.post('/records', recordBody(metadata, sections), 201);
}

/** Saves the draft as it is now, with `metadata` laid over it; `undefined` removes a key. */
export async function amend(editor: Client, id: string, metadata: object) {
  const draft = await editor.get(`/records/${id}/draft`);
  return editor.put(draft.links.self, { ...draft, metadata: { ...draft.metadata, ...metadata } });
}

export async function upload(editor: Client, id: string, key: string, content = 'some bytes') {
  const { entries } = await editor.post(`/records/${id}/draft/files`, [{ key }], 201);
  await editor.put(entries[0].links.content, Buffer.from(content));
  return editor.post(entries[0].links.commit);
}

export function askReview(owner: Client, id: string, community: string) {
  return owner.put(`/records/${id}/draft/review`, { type: 'community-submission', receiver: { community } });
}

export function submitReview(owner: Client, id: string, status = 202, body?: object) {
  return owner.post(`/records/${id}/draft/actions/submit-review`, body, status);
}

export function act(who: Client, request: { id: string }, action: string, status = 200, body?: object) {
  return who.post(`/requests/${request.id}/actions/${action}`, body, status);
}

export function publish(editor: Client, id: string, status = 202) {
  return editor.post(`/records/${id}/draft/actions/publish`, undefined, status);
}

/** A new draft, submitted to the community. */
export async function submitted(owner: Client, community: { id: string }, metadata = {}, sections = {}) {
  const { id } = await makeDraft(owner, metadata, sections);
  await askReview(owner, id, community.id);
  return { id, request: await submitReview(owner, id) };
}

/** A new record, accepted into the community. */
export async function accepted(
  owner: Client,
  community: { id: string; curator: Client },
  metadata = {},
  sections = {},
) {
  const { id, request } = await submitted(owner, community, metadata, sections);
  await act(community.curator, request, 'accept');
  return { id, request };
}
