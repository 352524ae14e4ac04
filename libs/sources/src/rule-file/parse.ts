import { createReadStream } from 'node:fs';
import { findNodeAtLocation, getNodeValue, type Node, parseTree } from 'jsonc-parser';
import { type Json, MAX_DOCUMENT_BYTES } from '#rules';
import { describeError, describeReadError } from '../errors.js';
import {
  Decoder,
  LOOKS_LIKE_JIS,
  looksLikeJis,
  mayHideBackslash,
  NOT_UTF8,
  UNREADABLE_AS_ASSUMED,
} from '../files/encoding.js';
import type { Reading } from '../files/entries.js';
import { findSyntaxFault, SyntaxFault, TOO_DEEP } from '../files/json-syntax.js';
import { plainBytes } from '../files/plain-bytes.js';

export interface ParsedFile {
  value: Json;
  /** The line of the value at these keys, or of its nearest ancestor that exists. */
  lineOf(keys: string[]): number;
}

const YAML_HINTS: [RegExp, string][] = [
  [/^```/, ' (remove the Markdown fence)'],
  [/^ *\u00a0|[:-]\u00a0/, ' (this line has a no-break space; use a plain one)'],
  [/: +[!>][~^$]?=/, ' (put the operator in quotes)'],
];

async function readBytes(path: string, decoder: Decoder): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of decoder.cuttable(plainBytes(createReadStream(path)))) {
      size += chunk.length;
      if (size > MAX_DOCUMENT_BYTES) {
        throw new Error(`it is larger than the limit of ${MAX_DOCUMENT_BYTES / 1024 / 1024} MiB`);
      }
      chunks.push(chunk);
    }
  } catch (error) {
    // eslint-disable-next-line preserve-caught-error -- a cause would be printed a second time
    throw new Error(`${path} cannot be read: ${describeReadError(error)}`);
  }
  const bytes = Buffer.concat(chunks);
  return bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
}

function lineFinder(text: string): (offset: number) => number {
  const ends = Array.from(text.matchAll(/\n/g), (match) => match.index);
  return (offset) => ends.findLastIndex((end) => end < offset) + 2;
}

/** JSON parsers keep the last of two equal keys, which would drop rules without a word. */
function findRepeatedKey(node: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) return key;
    seen.add(key?.value);
    const repeated = findRepeatedKey(child);
    if (repeated) return repeated;
  }
  return undefined;
}

function toJson(value: unknown): Json {
  const text = JSON.stringify(value ?? null, (key, member: unknown) => {
    if (typeof member !== 'number' || Number.isFinite(member)) return member;
    throw new SyntaxFault(`the value of "${key}" is ${member}, not a finite number`, 1);
  });
  return JSON.parse(text) as Json;
}

function parseJson(text: string): ParsedFile {
  const fault = findSyntaxFault(text, 'commented');
  const root = fault ? undefined : parseTree(text, [], { allowTrailingComma: true });
  if (!root) throw fault ?? new SyntaxFault('the file is empty', 1);
  const lineAt = lineFinder(text);
  const repeated = findRepeatedKey(root);
  if (repeated)
    throw new SyntaxFault(`the key "${String(repeated.value)}" is given twice`, lineAt(repeated.offset));
  return {
    value: toJson(getNodeValue(root)),
    lineOf(keys): number {
      let node = root;
      for (const key of keys) {
        const child = node.type === 'array' ? node.children?.[Number(key)] : findNodeAtLocation(node, [key]);
        if (!child) break;
        node = child;
      }
      return lineAt((node.parent?.type === 'property' ? node.parent : node).offset);
    },
  };
}

async function parseYaml(text: string): Promise<ParsedFile> {
  const { isAlias, isMap, isNode, isScalar, isSeq, parseDocument } = await import('yaml');
  const lineAt = lineFinder(text);
  const document = parseDocument(text, { merge: true, prettyErrors: false, schema: 'core' });
  // An unknown tag is only a warning to the parser, but it would turn an unquoted != into an empty string.
  const error = document.errors[0] ?? document.warnings[0];
  if (error) {
    const line = lineAt(error.pos[0]);
    if (error.code === 'RESOURCE_EXHAUSTION') throw new SyntaxFault(TOO_DEEP, line);
    const hint = YAML_HINTS.find(([pattern]) => pattern.test(text.split('\n')[line - 1] ?? ''))?.[1] ?? '';
    const message = error.code === 'MULTIPLE_DOCS' ? 'a rule file holds one document' : error.message;
    throw new SyntaxFault(`not valid YAML: ${message}${hint}`, line);
  }

  let value: Json;
  try {
    value = toJson(document.toJS());
  } catch (cause) {
    if (cause instanceof RangeError) throw new SyntaxFault(TOO_DEEP, 1);
    throw new SyntaxFault(`not valid YAML: ${describeError(cause).replace(/\n.*/s, '')}`, 1);
  }
  return {
    value,
    lineOf(keys): number {
      let node: unknown = document.contents;
      let offset = document.contents?.range[0] ?? 0;
      for (const key of keys) {
        if (isAlias(node)) node = node.resolve(document);
        const pair = isMap(node)
          ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
          : undefined;
        node = isSeq(node) ? node.items[Number(key)] : pair?.value;
        const start = pair?.key ?? node;
        if (!isNode(start)) break;
        offset = start.range?.[0] ?? offset;
      }
      return lineAt(offset);
    },
  };
}

/** The content decides between JSON and YAML, unless the name says YAML. */
export async function parseRuleText(text: string, path: string): Promise<ParsedFile> {
  if (text.trim() === '') throw new SyntaxFault('the file is empty', 1);
  const isJson = !/\.ya?ml(\.gz)?$/i.test(path) && /^\s*[{[/]/.test(text);
  return isJson ? parseJson(text) : parseYaml(text);
}

/** Throws a `SyntaxFault` if the file can be read but not parsed. */
export async function parseRuleFile(path: string, { encoding, remark }: Reading): Promise<ParsedFile> {
  const decoder = new Decoder(encoding);
  const bytes = await readBytes(path, decoder);
  const decoded = decoder.decode(bytes);
  if (!decoded) throw new Error(`${path} cannot be read: ${decoder.mismatch()}`);
  if (decoded.assumed) remark(`${path}: ${NOT_UTF8}`);
  if (looksLikeJis(decoded.text)) remark(`${path}: ${LOOKS_LIKE_JIS}`);
  try {
    return await parseRuleText(decoded.text.replace(/\r\n?/g, '\n'), path);
  } catch (error) {
    if (!(error instanceof SyntaxFault && decoded.assumed && mayHideBackslash(bytes))) throw error;
    throw new SyntaxFault(UNREADABLE_AS_ASSUMED, error.line);
  }
}
