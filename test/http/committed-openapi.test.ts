import { readFileSync } from 'node:fs';
import { useServer } from '../support/server.js';

const server = useServer();

test('docs/openapi.json is what the server describes; `npm run openapi` rewrites it', async () => {
  expect(JSON.parse(readFileSync('docs/openapi.json', 'utf8'))).toEqual(
    await server.anonymous.get('/docs-json'),
  );
});
