import { randomBytes } from 'node:crypto';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { FirstAdministrator } from '#identity';
import { Settings } from '#kernel';
import { Actor } from './actor.js';
import { emailOf, PEOPLE, type Persona } from './content.js';
import { type Cast, playScenes } from './scenes.js';

const PERSONAS = Object.keys(PEOPLE) as Persona[];

interface Listed<Hit> {
  hits: { hits: Hit[]; total: number };
}

/** Fills an empty database, or reopens an earlier demo. Returns the lines that say how to sign in. */
export function openDemo(app: NestFastifyApplication): Promise<string[]> {
  if (app.get(Settings).dataCite)
    throw new Error(
      'The demo would register DOIs for made-up records, for good. Unset the variables IMPRIMATUR_DATACITE_….',
    );
  return app.get(FirstAdministrator).withToken(async (token) => {
    const root = new Actor(app, token);
    // New at every start, so that a demo left running has no password that everyone knows.
    const password = randomBytes(6).toString('hex');
    const { hits } = await root.send<Listed<{ id: string; email: string }>>(
      'GET',
      '/admin/users?sort=oldest',
    );
    const earlier = PERSONAS.flatMap(
      (persona) => hits.hits.find(({ email }) => email === emailOf(persona)) ?? [],
    );
    if (earlier.length === PERSONAS.length) {
      for (const { id } of earlier) await root.send('PUT', `/admin/users/${id}`, { password });
    } else {
      await requireEmpty(root, hits.total);
      await playScenes(await hireCast(app, root, password));
    }
    const rows = PERSONAS.map((persona) => `  ${emailOf(persona).padEnd(24)} ${PEOPLE[persona].does}`);
    return [`Demo: sign in as one of these made-up people, with the password ${password}`, ...rows];
  });
}

async function requireEmpty(root: Actor, users: number): Promise<void> {
  let found = users - 1;
  for (const search of ['/communities', '/records', '/user/records'])
    found += (await root.send<Listed<unknown>>('GET', search)).hits.total;
  for (const list of ['/admin/checks', '/admin/services'])
    found += (await root.send<unknown[]>('GET', list)).length;
  if (found === 0) return;
  throw new Error(
    'The demo needs an empty database, and this one holds other data. Set IMPRIMATUR_DATA_DIR to a new folder.',
  );
}

async function hireCast(app: NestFastifyApplication, root: Actor, password: string): Promise<Cast> {
  const cast: Partial<Cast> = {};
  for (const persona of PERSONAS) {
    const details = {
      email: emailOf(persona),
      name: PEOPLE[persona].name,
      password,
      admin: persona === 'admin',
    };
    const { id, token } = await root.send<{ id: string; token: string }>('POST', '/admin/users', details);
    cast[persona] = new Actor(app, token, id);
  }
  return cast as Cast;
}
