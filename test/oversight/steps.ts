import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import type { TestServer } from '../support/server.js';
import { recordBody } from '../support/steps.js';

let imports = 0;

export async function importDocuments(server: TestServer, community: { id: string }, documents: object[]) {
  const ids: string[] = [];
  for (let from = 0; from < documents.length; from += 100) {
    const records = documents.slice(from, from + 100).map((each) => ({ ...each, id: `old-${++imports}` }));
    const { processed, errors } = await server.admin.post(`/communities/${community.id}/actions/import`, {
      records,
    });
    expect(errors).toEqual([]);
    ids.push(...processed.map(({ id }) => id));
  }
  return ids;
}

/** One record for each of these `metadata`. */
export function importRecords(server: TestServer, community: { id: string }, metadata: object[]) {
  return importDocuments(
    server,
    community,
    metadata.map((each) => recordBody(each)),
  );
}

/** Gives each of the community's records so many copies, far quicker than any route could. */
export function multiply(server: TestServer, community: { id: string }, copies: number) {
  const each = `record_communities c JOIN records r USING (parent_id), generate_series(1, ${copies}) n
    WHERE c.community_id = '${community.id}'`;
  return query(
    server.databaseUrl,
    `INSERT INTO record_parents (id, owner_id, latest_id) SELECT n || parent_id, 1, n || r.id FROM ${each};
    INSERT INTO records SELECT n || r.id, n || parent_id, version_index, revision, content_revision, title, content, files,
      r.created, updated, last_revision, is_public, is_latest, '', '' FROM ${each};
    INSERT INTO record_communities SELECT n || parent_id, community_id, false, now() FROM ${each}`,
  );
}

export function startAudit(community, body?: object, status = 202) {
  return community.curator.post(`/communities/${community.id}/audits`, body, status);
}

export function ended(community, audit, status = 'done') {
  return eventually(async () => {
    const now = await community.curator.get(audit.links.self);
    expect(now.status).toBe(status);
    return now;
  });
}

export async function audited(community, body?: object) {
  return ended(community, await startAudit(community, body));
}

export async function findingsOf(community, audit, filter = '') {
  const text = await community.curator.get(`${audit.links.report}${filter}`);
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export const perRule = ({ rules }) => Object.fromEntries(rules.map(({ id, failed }) => [id, failed]));

export async function adopt(parent, child) {
  const request = await child.owner.post(
    `/communities/${parent.id}/actions/join-request`,
    { community_id: child.id },
    201,
  );
  await parent.curator.post(`/requests/${request.id}/actions/accept`);
}

export const PARENT = { children: { allow: true } };
