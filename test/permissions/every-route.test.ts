import { isDocsRoute, useRoutes } from '../support/routes.js';
import { useServer } from '../support/server.js';
import { ROWS } from './rows.js';
import { ACTORS, makeWorld, type World } from './table.js';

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
