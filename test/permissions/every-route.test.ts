import { readdirSync } from 'node:fs';
import { isDocsRoute, useRoutes } from '../support/routes.js';
import { useServer } from '../support/server.js';
import { ACTORS, makeWorld, type World } from './table.js';

const ROWS = readdirSync(__dirname)
  .filter((file) => file.endsWith('.rows.ts'))
  .flatMap((file) => jest.requireActual(`./${file}`).rows);

const routes = useRoutes();
const server = useServer();
let world: World;
beforeAll(async () => {
  world = await makeWorld(server);
});

test('every route has a row, and every row a route', () => {
  const served = [...routes].filter((route) => !isDocsRoute(route));
  expect([...new Set(ROWS.map(([route]) => route))].sort()).toEqual(served.sort());
});

for (const [route, statuses, scene, body] of ROWS) {
  test(`${route}${scene ? ` (${scene.name})` : ''}: ${statuses}`, async () => {
    const [method, pattern] = route.split(' ');
    const answered = {};
    let params;
    for (const name of ACTORS) {
      params ??= (await scene?.(world, world[name])) ?? {};
      const path = pattern.replace(/:(\w+)/g, (_, key) => params[key]);
      const { status } = await world[name].send(
        method,
        path,
        typeof body === 'function' ? body(params, world) : body,
      );
      answered[name] = status;
      // Only a change that went through uses the scene up.
      if (method !== 'GET' && status < 400) params = undefined;
    }
    const expected = statuses.split(' ').map((status, column) => [ACTORS[column], Number(status)]);
    expect(answered).toEqual(Object.fromEntries(expected));
  });
}

test('no malformed id, body or query makes any route fail', async () => {
  const failures = [];
  for (const [route, , scene] of new Map(ROWS.map((row) => [row[0], row])).values()) {
    const [method, pattern] = route.split(' ');
    const params = (await scene?.(world, world.admin)) ?? {};
    const fill = (broken = {}) => pattern.replace(/:(\w+)/g, (_, key) => broken[key] ?? params[key]);
    const attempt = async (path: string, body?: unknown) => {
      const { status } = await world.admin.send(method, path, body);
      if (status >= 500) failures.push(`${method} ${path} ${JSON.stringify(body)}: ${status}`);
    };
    for (const [, key] of pattern.matchAll(/:(\w+)/g)) {
      for (const id of ["o'x", '9'.repeat(30), '%00', '%ED%A0%80', '__proto__'])
        await attempt(fill({ [key]: id }));
    }
    if (method === 'GET') await attempt(`${fill()}?q=%27%5C%22(%26!:*%25%FF&constructor=1`);
    else for (const body of [null, 7, 'text', [null], { constructor: 1 }]) await attempt(fill(), body);
  }
  expect(failures).toEqual([]);
});
