import { isDocsRoute, useRoutes } from '../support/routes.js';
import { useServer } from '../support/server.js';

const routes = useRoutes();
const server = useServer();
let document;
let operations;
beforeAll(async () => {
  document = await server.anonymous.get('/docs-json');
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      path: path.slice('/api'.length),
    })),
  );
});

test.each(['application/json', 'application/vnd.inveniordm.v1+json'])(
  '/api/docs gives the document for %s',
  async (accept) => {
    expect(await server.anonymous.expect(200, 'GET', '/docs', undefined, { accept })).toEqual(document);
  },
);

test('a browser gets a page whose scripts and styles all come from the server', async () => {
  const { body, headers } = await server.anonymous.send('GET', '/docs', undefined, {
    accept: 'text/html,*/*;q=0.8',
  });
  expect(headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(headers.get('content-security-policy')).toContain("style-src 'self' 'unsafe-inline'");
  expect(headers.get('vary')).toMatch(/accept/i);
  expect(body).not.toMatch(/<script>/);
  const assets = [...body.matchAll(/(?:src|href)=["']([^"']+\.(?:js|css))["']/g)];
  expect(assets.length).toBeGreaterThan(1);
  for (const [, path] of assets) {
    const url = new URL(path, `${server.url}/api/docs`);
    expect(url.origin).toBe(server.url);
    await server.anonymous.get(url.href);
  }
});

test('every route is described, with a summary and an id of its own', () => {
  const described = operations.map(({ method, path }) => `${method} ${path.replace(/\{(\w+)\}/g, ':$1')}`);
  expect(described.sort()).toEqual([...routes].filter((route) => !isDocsRoute(route)).sort());
  expect(operations.filter(({ summary, operationId }) => !summary || !/^\w+$/.test(operationId))).toEqual([]);
  const ids = operations.map(({ operationId }) => operationId);
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
});

test('every reference resolves', () => {
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"([^"]+)"/g)].map(([, target]) => target);
  const resolve = (target) =>
    target
      .split('/')
      .slice(1)
      .reduce((value, key) => value?.[key], document);
  expect(references).toContain('#/components/schemas/Error');
  expect(references.filter((target) => !resolve(target))).toEqual([]);
});

test('just the routes that need no token are marked so', async () => {
  const mismarked = [];
  for (const { method, path, security = document.security } of operations) {
    const { status } = await server.anonymous.send(method, path.replace(/\{\w+\}/g, 'unknown'));
    const optional = security.some((requirement) => Object.keys(requirement).length === 0);
    if (optional === (status === 401)) mismarked.push(`${method} ${path}`);
  }
  expect(mismarked).toEqual([]);
});
