import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Client } from '../support/client.js';
import { eventually } from '../support/eventually.js';
import { useCommands } from '../support/process.js';
import { makeDraft } from '../support/steps.js';

const commands = useCommands();

test('SIGTERM takes no new request, but lets an upload under way finish', async () => {
  const server = await commands.serve();
  const admin = new Client(server.url, server.token);
  const draft = await makeDraft(admin, {}, { files: { enabled: true } });
  const { entries } = await admin.post(draft.links.files, [{ key: 'a.csv' }], 201);
  const upload = request(entries[0].links.content, {
    method: 'PUT',
    headers: { authorization: `Bearer ${server.token}` },
  });
  upload.write('first half, ');
  await eventually(() => expect(readdirSync(join(server.dataDir, 'files/incoming'))).toHaveLength(1));

  const ended = server.stop('SIGTERM');
  await eventually(() => expect(admin.get('/health')).rejects.toThrow());
  const [response] = await once(upload.end('second half'), 'response');
  expect(response.resume().statusCode).toBe(200);
  expect(await ended).toBe(0);

  const again = new Client((await commands.serve()).url, server.token);
  expect(await again.post(`/records/${draft.id}/draft/files/a.csv/commit`)).toMatchObject({ size: 23 });
}, 180_000);
