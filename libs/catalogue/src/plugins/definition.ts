import { inspect } from 'node:util';
import type { Check as Definition } from '#plugin';
import { isObject, unknownKey } from '#rules';

const KEYS = ['id', 'name', 'description', 'version', 'params', 'reads', 'inspects', 'run', 'background'];
const STEPS = ['start', 'refresh', 'update', 'cancel'];
const ID = /^[a-z0-9][a-z0-9_-]{0,63}$/;

type Members = Record<string, unknown>;

/** The checks that a plugin exports. Throws at the first thing that is wrong with them. */
export function definitionsIn(exported: unknown): Definition[] {
  const listed: unknown[] = Array.isArray(exported) ? exported : [exported];
  demand(
    listed.length > 0 && listed.every(isObject),
    'Its default export',
    'a check or a list of checks',
    exported,
  );
  for (const definition of listed as Members[]) review(definition);
  return listed as Definition[];
}

function review(definition: Members): void {
  const { id, version, params, reads, inspects = false, run, background } = definition;
  demand(
    typeof id === 'string' && ID.test(id),
    'The "id" of a check',
    'up to 64 lower-case letters, digits, "-" and "_"',
    id,
  );
  const of = (key: string): string => `"${key}" of the check "${String(id)}"`;
  refuseUnknownKeys(definition, KEYS, `The check "${String(id)}"`);
  for (const key of ['name', 'description']) {
    const text = definition[key];
    demand(typeof text === 'string' && text.trim() !== '', of(key), 'a text', text);
  }
  demand(
    version === undefined || (typeof version === 'string' && version !== '') || Number.isFinite(version),
    of('version'),
    'a text or a number',
    version,
  );
  demand(
    params === undefined || (isObject(params) && params.type === 'object' && !params.$async),
    of('params'),
    'a synchronous JSON Schema with "type": "object"',
    params,
  );
  demand(
    reads === undefined || (Array.isArray(reads) && reads.length > 0 && reads.every(isReadablePath)),
    of('reads'),
    'a list of paths without list indexes, such as "metadata.creators"',
    reads,
  );
  demand(typeof inspects === 'boolean', of('inspects'), 'true or false', inspects);
  if ((run === undefined) === (background === undefined))
    throw new Error(`The check "${String(id)}" needs either "run" or "background", and not both.`);
  if (background === undefined) demand(typeof run === 'function', of('run'), 'a function', run);
  else reviewBackground(background, of);
}

function reviewBackground(background: unknown, of: (key: string) => string): void {
  demand(isObject(background), of('background'), 'an object with a "start" function', background);
  const members = background as Members;
  refuseUnknownKeys(members, [...STEPS, 'retry'], of('background'));
  for (const step of STEPS.filter((name) => name === 'start' || members[name] !== undefined))
    demand(typeof members[step] === 'function', of(`background.${step}`), 'a function', members[step]);
  const { retry = true } = members;
  demand(typeof retry === 'boolean', of('background.retry'), 'true or false', retry);
}

function isReadablePath(path: unknown): boolean {
  return typeof path === 'string' && path.split('.').every((key) => !/^(\d*|\*|__proto__)$/.test(key));
}

function refuseUnknownKeys(members: Members, known: string[], where: string): void {
  const unknown = Object.keys(members).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new Error(`${where}: ${unknownKey(unknown, known)}`);
}

function demand(met: boolean, what: string, wanted: string, found: unknown): void {
  if (met) return;
  throw new Error(`${what} must be ${wanted}. Found ${inspect(found, { depth: 0, breakLength: Infinity })}.`);
}
