// What a checked save is measured beside: node:http and pg, and nothing else.
import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { createServer } from 'node:http';
import pg from 'pg';
import { replaying } from './replay.js';

const [{ databaseUrl, connections, scripts }] = await once(process, 'message');
const pool = new pg.Pool({ connectionString: databaseUrl, max: connections });

/** The least that any save must do. */
async function updateOnly(path, body) {
  const content = JSON.stringify(body);
  await pool.query({
    name: 'save',
    text: 'UPDATE drafts SET content = $1, revision = revision + 1, updated = now() WHERE id = $2',
    values: [content, path.split('/')[3]],
  });
  return content;
}

const save = scripts ? replaying(pool, scripts) : updateOnly;
const server = createServer((request, response) => {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', async () => {
    try {
      const answer = await save(request.url, JSON.parse(Buffer.concat(chunks)));
      response.setHeader('content-type', 'application/json').end(answer);
    } catch (error) {
      response.writeHead(500).end(error.stack);
    }
  });
});
server.keepAliveTimeout = 60_000;
server.listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
