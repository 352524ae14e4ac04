import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type YAMLMap,
} from 'yaml';
import { figure, isObject, type Json, type JsonObject, MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH } from '#rules';
import { SyntaxFault, TOO_DEEP } from './json-syntax.js';

const NULL = /^(|~|null|Null|NULL)$/;
/** What a value counts for beside its text. */
const VALUE_BYTES = 4;
/** The parser keeps about a KiB for each faulty token. An author with an ORCID and an affiliation has 30 tokens. */
const MAX_TOKENS = 400_000;

/** The parser may blame the line before or after the one that has the cause. */
const HINTS: [RegExp, string][] = [
  [/^```/m, ' (remove the Markdown fence)'],
  [/^ *\u00a0|[:-]\u00a0/m, ' (there is a no-break space; use a plain one)'],
  [/: +[^\s"'][^\n:]*: /, ' (put a text that has a colon in quotes)'],
];

function hasTooManyTokens(text: string): boolean {
  const tokens = new Lexer().lex(text);
  for (let count = 0; count <= MAX_TOKENS; count++) if (tokens.next().done) return false;
  return true;
}

/** Takes the place of the parser's own, whose limit refuses an affiliation that 100 authors share and misses merges. */
class ValueBuilder {
  private size = 0;
  private readonly anchors = new Map<string, { value: Json; size: number }>();

  constructor(private readonly lineAt: (offset: number) => number) {}

  build(node: ParsedNode | null, depth: number): Json {
    if (node === null) return null;
    if (depth > MAX_DOCUMENT_DEPTH) throw this.fault(TOO_DEEP, node);
    const sizeBefore = this.size;
    const value = this.valueOf(node, depth);
    this.size += VALUE_BYTES;
    if (this.size > MAX_DOCUMENT_BYTES)
      throw this.fault(
        `its aliases expand to more than the limit of ${MAX_DOCUMENT_BYTES / 1024 / 1024} MiB`,
        node,
      );
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - sizeBefore });
    return value;
  }

  private valueOf(node: ParsedNode, depth: number): Json {
    if (isMap(node)) return this.objectOf(node, depth);
    if (isSeq(node)) return node.items.map((item) => this.build(item, depth + 1));
    if (isAlias(node)) {
      const anchor = this.anchors.get(node.source);
      if (!anchor)
        throw this.fault(
          'not valid YAML: a value that starts with * needs quotes, or an anchor before it',
          node,
        );
      this.size += anchor.size;
      return anchor.value;
    }
    this.size += node.source.length;
    return node.type === 'PLAIN' && NULL.test(node.source) ? null : node.source;
  }

  private objectOf(map: YAMLMap.Parsed, depth: number): JsonObject {
    const members = new Map<string, Json>();
    for (const { key, value } of map.items) {
      if (!isScalar(key))
        throw this.fault('not valid YAML: a key is not plain text; is a pair of quotes missing?', map);
      if (members.has(key.source)) throw this.fault('not valid YAML: a key is given twice', key);
      this.build(key, depth);
      members.set(key.source, this.build(value, depth + 1));
    }
    const merged = [members.get('<<')].flat().filter(isObject).reverse();
    members.delete('<<');
    return Object.fromEntries([...merged.flatMap((each) => Object.entries(each)), ...members]);
  }

  private fault(message: string, node: ParsedNode): SyntaxFault {
    return new SyntaxFault(message, this.lineAt(node.range[0]));
  }
}

/** Every value stays the text that was written, so that version 1.10 is not 1.1. Throws a `SyntaxFault`. */
export function parseYamlTexts(text: string): Json {
  if (hasTooManyTokens(text))
    throw new SyntaxFault(`it has more than the limit of ${figure(MAX_TOKENS)} YAML tokens`, 1);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  // The parser's search for repeated keys takes time by the square of their number.
  const options = { lineCounter, prettyErrors: false, schema: 'failsafe', uniqueKeys: false };
  const { contents, errors } = parseDocument(text, options);
  const [error] = errors;
  if (!error) return new ValueBuilder(lineAt).build(contents, 0);
  const line = lineAt(error.pos[0]);
  if (error.code === 'RESOURCE_EXHAUSTION') throw new SyntaxFault(TOO_DEEP, line);
  const nearby = text
    .split('\n')
    .slice(Math.max(line - 2, 0), line + 1)
    .join('\n');
  const hint = HINTS.find(([pattern]) => pattern.test(nearby))?.[1] ?? '';
  const message = error.code === 'MULTIPLE_DOCS' ? 'the file holds more than one document' : error.message;
  throw new SyntaxFault(`not valid YAML: ${message}${hint}`, line);
}
