import { changingBody, openEdits } from './support/drafts.js';
import { creator } from './support/inputs.js';
import { compare, count, milliseconds } from './support/report.js';
import { interleave } from './support/sampling.js';
import { startServer } from './support/server.js';

export async function measure({ workspace, policy, records: [record], quick }) {
  const sizes = quick ? [1000, 100] : [10_000, 1000];
  const server = await startServer(workspace);
  const edits = await openEdits(server, { communities: 1, policy, count: sizes.length });
  const bodies = sizes.map((length) => {
    // Every other one lacks an identifier, so the evidence grows with the record too.
    const creators = Array.from({ length }, (_, index) => creator(index, index % 2 === 0));
    return changingBody({ ...record, metadata: { ...record.metadata, creators } }, policy);
  });
  const [many, few] = await interleave(
    edits.map((edit, side) => () => edit.save(bodies[side])),
    { warmUp: 5, rounds: 21, seconds: quick ? 3 : 15 },
  );
  for (const edit of edits) await edit.verifyStored();
  const work = `save with ${count(sizes[0])} creators, beside ${count(sizes[1])}`;
  return [compare(work, many, few, milliseconds, { atMost: 12 })];
}
