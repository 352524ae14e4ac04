// The floor for a checked save: node:http and pg, replaying the statements captured from the real server.
import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import pg from 'pg';

const [{ databaseUrl, connections, scripts }] = await once(process, 'message');
const pool = new pg.Pool({ connectionString: databaseUrl, max: connections });
const drafts = new Map(scripts.map((script) => [script.path, prepare(script)]));

/** Decides once which parameters change from save to save. */
function prepare({ statements, stamp, newRun, oldRun, currentRun, answerBytes }) {
  const filler = (value) => {
    if (Array.isArray(value)) {
      const items = value.map(filler);
      return (save) => items.map((item) => item(save));
    }
    const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    if (text.includes(stamp) && text.includes('"publication_date"')) return (save) => save.content;
    if (!text.includes(newRun) && !text.includes(oldRun)) return () => value;
    return (save) => text.replaceAll(oldRun, save.oldRun).replaceAll(newRun, save.newRun);
  };
  return {
    statements: statements.map(({ values, ...statement }) => ({ statement, fill: values && filler(values) })),
    currentRun,
    answer: Buffer.alloc(answerBytes, ' '),
  };
}

async function save(draft, body) {
  const values = { content: JSON.stringify(body), oldRun: draft.currentRun, newRun: randomUUID() };
  const client = await pool.connect();
  try {
    for (const { statement, fill } of draft.statements)
      await client.query({ ...statement, values: fill?.(values) });
  } finally {
    client.release();
  }
  draft.currentRun = values.newRun;
}

const server = createServer((request, response) => {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', async () => {
    try {
      const draft = drafts.get(request.url);
      await save(draft, JSON.parse(Buffer.concat(chunks)));
      response.setHeader('content-type', 'application/json').end(draft.answer);
    } catch (error) {
      response.writeHead(500).end(error.stack);
    }
  });
});
server.keepAliveTimeout = 60_000;
server.listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
