import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const sources = ['libs', 'apps/api'].flatMap((root) =>
  (readdirSync(root, { recursive: true }) as string[])
    .filter((path) => /(?<!\.spec)\.ts$/.test(path))
    .map((path) => ({
      module: root === 'libs' ? path.split(/[\\/]/)[0] : 'api',
      text: readFileSync(join(root, path), 'utf8'),
    })),
);
const captured = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name);
const distinct = (names: string[]) => [...new Set(names)].sort();

const NOT_EVENTS = ['Roles', 'WithComment'];
const events = sources
  .filter(({ module }) => module === 'contracts')
  .flatMap(({ text }) => captured(text, /^export class (\w+)/gm))
  .filter((name) => !NOT_EVENTS.includes(name));

const publishersOf = (event: string) =>
  sources.filter(({ text }) => text.includes(`new ${event}(`)).map(({ module }) => module);

function handlersOf(event: string) {
  const handler = new RegExp(String.raw`@On\(${event}\)(?:\s*@\w+\(.*\))*\s*(?:async )?(\w+)`, 'g');
  return sources.flatMap(({ text }) =>
    [...text.matchAll(handler)].map((match) => {
      const owner = captured(text.slice(0, match.index), /^(?:export )?class (\w+)/gm).at(-1);
      return `${owner}.${match[1]}`;
    }),
  );
}

test('the manual lists every event with its publisher and its handlers, and nothing else', () => {
  const section = readFileSync('docs/lifecycle.md', 'utf8')
    .split(/^## /m)
    .find((text) => text.startsWith('Events'));
  const rows = captured(section, /^\| (`.*)\|$/gm).map((row) =>
    row.split('|').map((cell) => distinct(captured(cell, /`([\w.]+)`/g))),
  );
  expect(events).toContain('RecordPublished');
  expect(
    Object.fromEntries(rows.map(([[event], publishers, handlers]) => [event, { publishers, handlers }])),
  ).toEqual(
    Object.fromEntries(
      events.map((event) => [
        event,
        { publishers: distinct(publishersOf(event)), handlers: distinct(handlersOf(event)) },
      ]),
    ),
  );
});
