import assert from 'node:assert/strict';
import { SMALLEST_RECORD } from './drafts.js';
import { startServer } from './server.js';

export const RARE_WORD = 'xanthic';
export const RARE_NAME = 'Quillfeather';
export const rareDoi = (index) => `10.5281/zenodo.99999999${index}`;
export const RARE_RECORDS = 10;
export const COMMON_WORD = 'brackish';
/** One record in this many has the common word, and one request in this many is open. */
const SHARE = 10;
const IMPORT_BATCH = 100;

// The copy's number goes in backwards, so that the order of ids is not the order on disk.
const newId = (column) => `reverse(lpad(copy::text, 4, '0')) || ${column}`;
const newUuid = (column) => `md5(${column}::text || copy)::uuid`;
const older = "created - copy * interval '1 hour'";

/** The columns that differ in a copy, by table. */
const COPIED = {
  record_parents: { id: newId('id'), latest_id: newId('latest_id'), import_key: 'import_key || copy' },
  records: { id: newId('id'), parent_id: newId('parent_id'), created: older, doi: 'doi || copy' },
  record_communities: { parent_id: newId('parent_id') },
  check_runs: { id: newUuid('id'), subject_id: newId('subject_id'), scope_id: newId('scope_id') },
  requests: {
    id: newUuid('id'),
    topic_id: newId('topic_id'),
    subject_id: newId('subject_id'),
    status: `CASE WHEN copy % ${SHARE} = 0 THEN status ELSE 'accepted' END`,
    waiting_on: `CASE WHEN copy % ${SHARE} = 0 THEN CASE WHEN copy % ${3 * SHARE} = 0 THEN 'submitter' ELSE 'curators' END END`,
    assignee_id: `CASE WHEN copy % ${2 * SHARE} = 0 THEN creator_id END`,
    created: older,
    dated: older,
    last_activity: older,
  },
  request_events: { id: newUuid('id'), request_id: newUuid('request_id') },
};

async function multiply(db, table, changes, copies) {
  const { rows: columns } = await db.query(
    `SELECT column_name AS name FROM information_schema.columns WHERE table_schema = 'public' AND table_name = $1
      AND is_generated = 'NEVER' AND coalesce(column_default, '') NOT LIKE 'nextval%'`,
    [table],
  );
  // A text index is built much faster in one go than row by row.
  const { rows: textIndexes } = await db.query(
    "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = $1 AND indexdef LIKE '%USING gin%'",
    [table],
  );
  for (const { indexname } of textIndexes) await db.query(`DROP INDEX ${indexname}`);
  await db.query(`
    INSERT INTO ${table} (${columns.map(({ name }) => `"${name}"`)})
    SELECT ${columns.map(({ name }) => changes[name] ?? `"${name}"`)}
    FROM generate_series(1, ${copies}) AS copy, ${table} ORDER BY copy DESC`);
  for (const { indexdef } of textIndexes) await db.query(indexdef);
}

async function importRecords({ admin }, community, records) {
  const ids = new Set();
  for (let at = 0; at < records.length; at += IMPORT_BATCH) {
    const body = { records: records.slice(at, at + IMPORT_BATCH) };
    const { processed, errors } = await admin.post(`/communities/${community}/actions/import`, body, 200);
    assert.deepEqual(errors, []);
    for (const { id } of processed) ids.add(id);
  }
  assert.equal(ids.size, records.length);
  return ids;
}

const withKeyword = (record, keyword) => ({ ...record, metadata: { ...record.metadata, keyword } });

/**
 * A server with about `size` records, all in the community `home`. Each copy of `records` has runs and an
 * inclusion request to `receiver`. Both communities have the policy.
 */
export async function startRepository({ workspace, policy, records }, size) {
  const server = await startServer(workspace);
  const { db, admin } = server;
  const [home, receiver] = [await server.addCommunity(), await server.addCommunity()];
  for (const community of [home, receiver]) await server.addPolicy(community, policy);
  const marked = records.map((record, at) => (at % SHARE === 0 ? withKeyword(record, COMMON_WORD) : record));
  for (const id of await importRecords(server, home, marked)) {
    await admin.post(`/records/${id}/communities`, { communities: [{ id: receiver }] }, 200);
  }
  await server.settle();

  const copies = Math.round(size / records.length) - 1;
  await db.query("SET maintenance_work_mem = '256MB'");
  for (const [table, changes] of Object.entries(COPIED)) await multiply(db, table, changes, copies);
  await db.query(`
    INSERT INTO record_communities (parent_id, community_id, via_child, created)
    SELECT subject_id, receiver_id, false, created FROM requests WHERE status = 'accepted'`);
  const rare = Array.from({ length: RARE_RECORDS }, (_, id) => ({
    ...SMALLEST_RECORD,
    id: `rare-${id}`,
    pids: { doi: { identifier: rareDoi(id), provider: 'external' } },
    metadata: {
      ...SMALLEST_RECORD.metadata,
      creators: [{ person_or_org: { type: 'personal', family_name: RARE_NAME } }],
    },
  }));
  await importRecords(
    server,
    home,
    rare.map((record) => withKeyword(record, RARE_WORD)),
  );
  await db.query('VACUUM ANALYZE');
  await db.query('CHECKPOINT');
  return { ...server, home, receiver, size: (copies + 1) * records.length + RARE_RECORDS };
}
