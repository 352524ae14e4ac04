import { fileURLToPath } from 'node:url';
import { Client } from './support/client.js';
import { changingBody, openEdits } from './support/drafts.js';
import { compare, perSecond } from './support/report.js';
import { interleave, timed } from './support/sampling.js';
import { originOf, startServer } from './support/server.js';

const CONNECTIONS = 16;
const BARE_SERVER = fileURLToPath(new URL('support/bare-server.js', import.meta.url));

/** What the bare server needs to repeat one save of this draft. */
async function scriptOf(edit, body) {
  const statements = await edit.statements(body);
  const { bytes } = await edit.put(body);
  const text = JSON.stringify(statements);
  const { rows } = await edit.server.db.query(
    "SELECT id FROM check_runs WHERE subject_id = $1 AND subject_kind = 'draft' ORDER BY position DESC",
    [edit.id],
  );
  const made = rows.findIndex(({ id }) => text.includes(id));
  return {
    path: `/api/records/${edit.id}/draft`,
    statements,
    stamp: /award-\d{9}/.exec(text)[0],
    newRun: rows[made].id,
    oldRun: rows[made + 1].id,
    currentRun: rows[0].id,
    answerBytes: bytes.length,
  };
}

export async function measure({ workspace, policy, records, quick }) {
  const server = await startServer(workspace);
  const edits = await openEdits(server, { communities: 1, policy, count: 3 * CONNECTIONS });
  const [ours, replayed, updated] = [0, 1, 2].map((side) =>
    edits.slice(side * CONNECTIONS, (side + 1) * CONNECTIONS),
  );
  const bodies = ours.map((_, at) =>
    changingBody(records[Math.floor((at * records.length) / CONNECTIONS)], policy),
  );

  const scripts = [];
  for (const [at, edit] of replayed.entries()) scripts.push(await scriptOf(edit, bodies[at]));
  const bareClient = async (settings) => {
    const bare = workspace.start(BARE_SERVER, []);
    bare.child.send({ databaseUrl: server.databaseUrl, connections: CONNECTIONS, ...settings });
    return new Client(await originOf(bare), server.depositor.token);
  };
  // One UPDATE makes no runs.
  for (const edit of updated) edit.configs = 0;

  const rateOf = (drafts, client, saves) => async () => {
    const savesEach = quick ? saves / 6 : saves;
    const connection = async (edit, at) => {
      for (let saved = 0; saved < savesEach; saved++) await edit.put(bodies[at], client);
    };
    return (1000 * CONNECTIONS * savesEach) / (await timed(() => Promise.all(drafts.map(connection))));
  };
  const sides = [
    rateOf(ours, server.depositor, 30),
    // So that its rounds last about as long as the others'.
    rateOf(updated, await bareClient({}), 120),
    rateOf(replayed, await bareClient({ scripts }), 30),
  ];
  // Node goes on compiling the server's code for some 5,000 saves.
  const [real, floor, replay] = await interleave(sides, { warmUp: 12, rounds: 9, seconds: quick ? 5 : 120 });
  for (const [at, edit] of ours.entries()) await edit.save(bodies[at]);
  for (const edit of edits) await edit.verifyStored();
  const work = `checked saves at ${CONNECTIONS} connections, beside one UPDATE`;
  return [
    compare(work, real, floor, perSecond, { atLeast: 0.15 }),
    compare('  beside a replay of their own statements', real, replay, perSecond, { atLeast: 0.5 }),
  ];
}
