import { createHash } from 'node:crypto';
import { EVERYTHING } from '#inspection';
import { inspect } from '../../libs/inspection/src/inspect.js';
import type { Files } from './packing.js';
import { compileCheck } from './run-check.js';

/** Bytes that come in chunks of one size. It counts those that are read. */
export function sourceOf(content: string | Buffer, chunk = 65_536) {
  const bytes = Buffer.from(content);
  return {
    size: bytes.length,
    read: 0,
    async *stream(start: number, end: number) {
      for (let at = start; at < end; at += chunk) {
        this.read += Math.min(chunk, end - at);
        yield bytes.subarray(at, Math.min(at + chunk, end));
      }
    },
  };
}

export const factsOf = (name: string, content: string | Buffer, chunk?: number) =>
  inspect(name, sourceOf(content, chunk), EVERYTHING);

/** What a check makes of these files, given the facts that it asks for and no more. */
export async function resultOn(files: Files, check_id: string, params = {}, metadata = {}) {
  const check = compileCheck(check_id, params);
  const entries = Object.entries(files).map(([key, content]) => [
    key,
    {
      key,
      size: Buffer.byteLength(content),
      checksum: `md5:${createHash('md5').update(content).digest('hex')}`,
    },
  ]);
  const document = { metadata, files: { enabled: true, entries: Object.fromEntries(entries) } };
  const given = async (needs) => {
    const facts = new Map();
    for (const key of check.inspects.wanted(document))
      facts.set(key, await inspect(key, sourceOf(files[key]), needs));
    return check.run(document, facts);
  };
  const result = await given(check.inspects.needs);
  // A server reads everything, and the command line only what is needed.
  expect(await given(EVERYTHING)).toEqual(result);
  return result;
}

/** Each finding as `rule: message`. */
export async function findingsOn(files: Files, check_id: string, params = {}, metadata = {}) {
  const { diagnostics } = await resultOn(files, check_id, params, metadata);
  return diagnostics.map(({ rule_id, message }) => `${rule_id}: ${message}`);
}

export const saying = (...starts: string[]) => starts.map((start) => expect.stringContaining(start));
export const LONG_TEXT = 'These readings were taken at the pier every hour. '.repeat(6);
