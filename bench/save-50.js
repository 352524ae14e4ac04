import { changingBody, openEdits } from './support/drafts.js';
import { compare, count, milliseconds } from './support/report.js';
import { interleave } from './support/sampling.js';
import { startServer } from './support/server.js';

export async function measure({ workspace, policy, records, quick }) {
  const server = await startServer(workspace);
  const [inFifty] = await openEdits(server, { communities: 50, policy });
  const [inOne] = await openEdits(server, { communities: 1, policy });
  const [plain] = await openEdits(server, { communities: 1 });
  const bodies = records.map((record) => changingBody(record, policy));
  const [checked, unchecked] = await interleave(
    [inFifty, plain].map((edit) => (round) => edit.save(bodies[round % bodies.length])),
    { warmUp: 200, rounds: 3 * bodies.length, seconds: quick ? 5 : 20 },
  );
  const failing = bodies.find(({ findings }) => findings > 0);
  const [forFifty, forOne] = [await inFifty.statements(failing), await inOne.statements(failing)];
  for (const edit of [inFifty, inOne, plain]) await edit.verifyStored();
  return [
    compare('save in 50 communities, beside no checks', checked, unchecked, milliseconds, { atMost: 3 }),
    compare('  SQL statements, beside 1 community', forFifty.length, forOne.length, count, { atMost: 1 }),
  ];
}
