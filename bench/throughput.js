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
  const edits = await openEdits(server, { communities: 1, policy, count: 2 * CONNECTIONS });
  const [ours, theirs] = [edits.slice(0, CONNECTIONS), edits.slice(CONNECTIONS)];
  const bodies = ours.map((_, at) =>
    changingBody(records[Math.floor((at * records.length) / CONNECTIONS)], policy),
  );

  const scripts = [];
  for (const [at, edit] of theirs.entries()) scripts.push(await scriptOf(edit, bodies[at]));
  const bare = workspace.start(BARE_SERVER, []);
  bare.child.send({ databaseUrl: server.databaseUrl, connections: CONNECTIONS, scripts });
  const bareClient = new Client(await originOf(bare), server.depositor.token);

  const savesEach = quick ? 5 : 30;
  const rateOf = (drafts, client) => async () => {
    const connection = async (edit, at) => {
      for (let saves = 0; saves < savesEach; saves++) await edit.put(bodies[at], client);
    };
    return (1000 * CONNECTIONS * savesEach) / (await timed(() => Promise.all(drafts.map(connection))));
  };
  const [real, floor] = await interleave([rateOf(ours, server.depositor), rateOf(theirs, bareClient)], {
    warmUp: 4,
    rounds: 9,
    seconds: quick ? 5 : 25,
  });
  for (const [at, edit] of ours.entries()) await edit.save(bodies[at]);
  for (const edit of edits) await edit.verifyStored();
  const work = `checked saves at ${CONNECTIONS} connections, beside bare pg and node:http`;
  return [compare(work, real, floor, perSecond, { atLeast: 0.5 })];
}
