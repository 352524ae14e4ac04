import assert from 'node:assert/strict';
import { compileRules } from '#rules';

const TITLE = 'Tide gauge readings';
const STAMP = '%STAMP%';
let saves = 0;

export const SMALLEST_RECORD = {
  metadata: {
    title: TITLE,
    resource_type: { id: 'dataset' },
    publication_date: '2024-05-17',
    creators: [{ person_or_org: { type: 'personal', family_name: 'Example' } }],
  },
  files: { enabled: false },
};

/** What to save of a record. Each `next()` has a new award number, in a list that the policy reads. */
export function changingBody({ metadata, custom_fields = {} }, policy) {
  const funding = [...(metadata.funding ?? []), { funder: { name: 'Trust' }, award: { number: STAMP } }];
  const body = {
    access: { record: 'public', files: 'public' },
    metadata: { ...metadata, title: TITLE, funding },
    custom_fields,
    files: { enabled: false },
  };
  const [before, after] = JSON.stringify(body).split(STAMP);
  return {
    findings: compileRules(policy).run(body).diagnostics.length,
    next() {
      const stamp = `award-${String(++saves).padStart(9, '0')}`;
      return { stamp, text: before + stamp + after };
    },
  };
}

/** Edits of records that `communities` have accepted. The policy comes last, since the records may break it. */
export async function openEdits(server, { communities, policy, count = 1 }) {
  const { depositor, curator } = server;
  const homes = [];
  while (homes.length < communities) homes.push({ id: await server.addCommunity() });
  const ids = [];
  while (ids.length < count) {
    const { id } = await depositor.post('/records', SMALLEST_RECORD);
    await depositor.post(`/records/${id}/draft/actions/publish`, undefined, 202);
    const { processed } = await depositor.post(`/records/${id}/communities`, { communities: homes }, 200);
    assert.equal(processed.length, communities);
    for (const { request_id } of processed)
      await curator.post(`/requests/${request_id}/actions/accept`, {}, 200);
    ids.push(id);
  }
  if (policy) for (const home of homes) await server.addPolicy(home.id, policy);
  for (const id of ids) await depositor.post(`/records/${id}/draft`);
  await server.settle();
  const edits = ids.map((id) => new Edit(server, id, policy ? communities : 0));
  for (const edit of edits) edit.runs = await edit.storedRuns();
  return edits;
}

class Edit {
  /** How many runs the saves so far must have left. */
  runs = 0;

  constructor(server, id, configs) {
    this.server = server;
    this.id = id;
    this.configs = configs;
  }

  /** Only the status is verified, which keeps a load generator light. */
  put(body, client = this.server.depositor) {
    const { stamp, text } = body.next();
    this.stamp = stamp;
    this.runs += this.configs;
    return client.send('PUT', `/records/${this.id}/draft`, text);
  }

  /** The latency of a save whose answer has the new content and the findings of every config. */
  async save(body) {
    const { ms, bytes } = await this.put(body);
    const { metadata, errors = [] } = JSON.parse(bytes);
    assert.equal(metadata.funding.at(-1).award.number, this.stamp);
    assert.equal(errors.filter(({ context }) => context).length, body.findings * this.configs);
    return ms;
  }

  /** Polling for jobs can only add statements, so the shortest list of several is the save's own. */
  async statements(body) {
    const lists = [];
    while (lists.length < 5) lists.push(await this.server.statementsDuring(() => this.save(body)));
    return lists.toSorted((a, b) => a.length - b.length)[0];
  }

  async storedRuns() {
    const runs = "SELECT count(*)::int FROM check_runs WHERE subject_id = $1 AND subject_kind = 'draft'";
    return (await this.server.db.query(runs, [this.id])).rows[0].count;
  }

  async verifyStored() {
    assert.equal(await this.storedRuns(), this.runs, 'Each save must make a new run for each config.');
    const { metadata } = await this.server.depositor.get(`/records/${this.id}/draft`);
    assert.equal(metadata.funding.at(-1).award.number, this.stamp, 'The last save must be stored.');
  }
}
