import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { compileRules } from '#rules';
import { changingBody, openEdits, SMALLEST_RECORD } from './support/drafts.js';
import { compare, count, FLAT, megabytes, milliseconds, under } from './support/report.js';
import { RARE_RECORDS, startRepository } from './support/repository.js';
import { interleave, median, percentile, timed } from './support/sampling.js';

const POLL_MS = 100;
const PAUSE_BETWEEN_SAVES_MS = 20;
const RESPONSIVE_MS = 100;

async function readThroughCursor({ db, home, size }) {
  await db.query('BEGIN');
  await db.query(
    `DECLARE audited CURSOR FOR SELECT id, parent_id, revision, title, content, files
      FROM records JOIN record_communities USING (parent_id) WHERE community_id = $1 AND is_latest`,
    [home],
  );
  let parsed = 0;
  for (let rows; (rows = (await db.query('FETCH 500 FROM audited')).rows).length > 0;) {
    parsed += rows.filter(({ content }) => content.metadata).length;
  }
  await db.query('COMMIT');
  assert.equal(parsed, size);
}

function expectedFailures({ policy, records }, size) {
  const { run } = compileRules(policy);
  const fails = (record) => run(record).diagnostics.some(({ severity }) => severity !== 'info');
  const copies = (size - RARE_RECORDS) / records.length;
  return copies * records.filter(fails).length + (fails(SMALLEST_RECORD) ? RARE_RECORDS : 0);
}

export async function measure(context) {
  const { policy, records, quick } = context;
  const repository = await startRepository(context, quick ? 3000 : 100_000);
  const { curator, home, size } = repository;
  const failed = expectedFailures(context, size);
  const [edit] = await openEdits(repository, { communities: 1, policy });
  const bodies = records.map((record) => changingBody(record, policy));

  const audit = async (whileWaiting = () => sleep(POLL_MS)) => {
    let state = await curator.post(`/communities/${home}/audits`, {}, 202);
    while (['pending', 'running'].includes(state.status)) {
      await whileWaiting();
      state = await curator.get(`/communities/${home}/audits/${state.id}`);
    }
    assert.deepEqual([state.status, state.checked, state.failed], ['done', size, failed]);
  };
  const saveSeveral = async (latencies) => {
    for (let saves = 0; saves < 5; saves++) {
      latencies.push(await edit.save(bodies[latencies.length % bodies.length]));
      await sleep(PAUSE_BETWEEN_SAVES_MS);
    }
  };

  // In the first audit, since later ones could hide their growth in memory that the process already holds.
  const peaks = [];
  await repository.peakMemory();
  await audit(async () => {
    await sleep(POLL_MS);
    peaks.push(await repository.peakMemory());
  });
  const third = Math.ceil(peaks.length / 3);
  const [early, late] = [peaks.slice(0, third), peaks.slice(-third)].map((part) => Math.max(...part));

  await readThroughCursor(repository);
  const [audited, read] = await interleave(
    [() => timed(audit), () => timed(() => readThroughCursor(repository))],
    { warmUp: 0, rounds: 3, seconds: 60 },
  );

  for (const body of bodies.slice(0, quick ? 10 : undefined)) await edit.save(body);
  const [idle, busy] = [[], []];
  while (idle.length < (quick ? 10 : bodies.length)) await saveSeveral(idle);
  await audit(() => saveSeveral(busy));
  await edit.verifyStored();
  return [
    compare(`audit of ${count(size)} records, beside a cursor`, audited, read, milliseconds, { atMost: 4 }),
    compare('  peak memory in its last third, beside its first', late, early, megabytes, FLAT),
    compare('  save meanwhile, beside idle', median(busy), median(idle), milliseconds),
    under('  save meanwhile, 95th percentile', percentile(busy, 0.95), RESPONSIVE_MS, milliseconds),
  ];
}
