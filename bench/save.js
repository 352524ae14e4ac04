import { changingBody, openEdits } from './support/drafts.js';
import { compare, milliseconds } from './support/report.js';
import { interleave } from './support/sampling.js';
import { startServer } from './support/server.js';

export async function measure({ workspace, policy, records, quick }) {
  const server = await startServer(workspace);
  const edits = [
    ...(await openEdits(server, { communities: 1, policy })),
    ...(await openEdits(server, { communities: 1 })),
  ];
  const bodies = records.map((record) => changingBody(record, policy));
  const [checked, unchecked] = await interleave(
    edits.map((edit) => (round) => edit.save(bodies[round % bodies.length])),
    { warmUp: 400, rounds: 5 * bodies.length, seconds: quick ? 5 : 20 },
  );
  for (const edit of edits) await edit.verifyStored();
  return [
    compare('save in 1 community, beside no checks', checked, unchecked, milliseconds, { atMost: 1.5 }),
  ];
}
