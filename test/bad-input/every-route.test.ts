import fc from 'fast-check';
import { ROWS } from '../permissions/rows.js';
import { makeWorld, type World } from '../permissions/table.js';
import { junk, SEED, spoilt } from '../support/junk.js';
import { useServer } from '../support/server.js';

const TRIES = 16;
const BAD_IDS = ["o'x", '9'.repeat(30), '%00', '%ED%A0%80', '__proto__', 'x'.repeat(3000)];

const server = useServer();
let world: World;
let api;
beforeAll(async () => {
  world = await makeWorld(server);
  api = await server.anonymous.get('/docs-json');
});

/** The names of the query parameters and of the body's keys that the route says it takes. */
function described(method: string, pattern: string) {
  const operation = api.paths[`/api${pattern.replace(/:(\w+)/g, '{$1}')}`][method.toLowerCase()];
  const schema = operation.requestBody?.content['application/json']?.schema ?? {};
  const { properties = {} } = schema.$ref ? api.components.schemas[schema.$ref.split('/').at(-1)] : schema;
  return {
    keys: Object.keys(properties),
    names: operation.parameters.filter((each) => each.in === 'query').map(({ name }) => name),
  };
}

function queryStrings(names: string[]) {
  const text = junk.map((value) =>
    encodeURIComponent(
      (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, 1200).toWellFormed(),
    ),
  );
  const value = fc.oneof(text, fc.constantFrom('%FF', '%', '"a', '-', 'a OR', '1000000', '1001'));
  const pair = fc.tuple(fc.constantFrom(...names, 'constructor'), value).map((both) => both.join('='));
  return fc.array(pair, { minLength: 1, maxLength: 2 }).map((pairs) => pairs.join('&').slice(0, 8000));
}

test.each(
  [...new Map(ROWS.map((row) => [row[0], row])).values()].map(([route, , scene, body]) => ({
    route,
    scene,
    body,
  })),
)('no malformed id, query or body makes $route fail', async ({ route, scene, body }) => {
  const [method, pattern] = route.split(' ');
  const { keys, names } = described(method, pattern);
  const setUp = async () => (await scene?.(world, world.admin)) ?? {};
  let params = await setUp();
  const validBody = () => (typeof body === 'function' ? body(params, world) : body);
  const failures = [];
  const attempt = async (broken: object, query: string, sent: unknown) => {
    const path = pattern.replace(/:(\w+)/g, (_, key) => broken[key] ?? params[key]) + query;
    const answer = await world.admin.send(method, path, sent);
    const explained = answer.status < 400 || (answer.status < 500 && answer.body.message);
    if (!explained)
      failures.push(`${path.slice(0, 200)} ${JSON.stringify(sent)?.slice(0, 300)}: ${answer.status}`);
    if (method !== 'GET' && answer.status < 400) params = await setUp();
  };

  for (const [, key] of pattern.matchAll(/:(\w+)/g)) {
    for (const id of BAD_IDS) await attempt({ [key]: id }, '', validBody());
  }
  if (method === 'GET') {
    const numRuns = names.length > 0 ? TRIES : 1;
    for (const query of fc.sample(queryStrings(names), { seed: SEED, numRuns }))
      await attempt({}, `?${query}`, undefined);
  } else if (keys.length > 0 || (body && !Buffer.isBuffer(body))) {
    for (const whole of [null, 7, 'text', [null]]) await attempt({}, '', whole);
    for (let run = 0; run < TRIES; run++) {
      const [sent] = fc.sample(spoilt(validBody() ?? {}, keys), { seed: SEED * 1000 + run, numRuns: 1 });
      await attempt({}, '', sent);
    }
  }
  expect(failures).toEqual([]);
});
