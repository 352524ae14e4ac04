import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { SaxesParser } from 'saxes';
import { figure, LIMITS, mebibytes, NotRead } from '../limits.js';

// No fault quotes the file, which may hold personal data.

class SyntaxFault extends Error {}

const JSON_FAULTS: Record<string, string> = {
  CommaExpected: 'a comma is missing',
  ColonExpected: 'a colon is missing',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a name in double quotes is missing',
  CloseBraceExpected: 'a closing brace is missing',
  CloseBracketExpected: 'a closing bracket is missing',
  UnexpectedEndOfString: 'a text has no closing quote',
  InvalidCommentToken: 'JSON has no comments',
  EndOfFileExpected: 'there is more after the end',
};

function faultOf(read: () => void): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof RangeError) throw new NotRead('it is nested too deep', { cause: error });
    if (error instanceof SyntaxFault) return error.message;
    throw error;
  }
}

function faultInJson(text: string, firstLine: number): string | undefined {
  return faultOf(() => {
    const onError = (code: ParseErrorCode, offset: number, length: number, line: number): never => {
      const isNoNumber = /^-?(NaN|Infinity)/.test(text.slice(offset, offset + length + 8));
      const what = isNoNumber
        ? 'there is a NaN or an Infinity, for which JSON needs null'
        : (JSON_FAULTS[printParseErrorCode(code)] ?? 'there is something that JSON does not allow');
      throw new SyntaxFault(`in line ${figure(firstLine + line)}, ${what}`);
    };
    visit(text, { onError }, { disallowComments: true });
  });
}

function requireHoldable(text: string): void {
  if (text.length > LIMITS.heldBytes)
    throw new NotRead(`JSON is read only up to ${mebibytes(LIMITS.heldBytes)}`);
}

/** JSON Lines is often saved as `.json`, and is known by a first line that is whole. */
export async function jsonFault(
  chunks: AsyncIterable<string>,
  inLines: boolean,
): Promise<string | undefined> {
  let [held, line] = ['', 1];
  let byLine: boolean | undefined = inLines || undefined;
  const faultInLine = (text: string): string | undefined => {
    line += 1;
    return text.trim() === '' ? undefined : faultInJson(text, line - 1);
  };
  for await (const chunk of chunks) {
    requireHoldable((held += chunk));
    if (byLine === false || !chunk.includes('\n')) continue;
    byLine ??= /^[{[]/.test(held) && !faultInJson(held.slice(0, held.indexOf('\n')), 1);
    if (!byLine) continue;
    const lines = held.split('\n');
    held = lines.pop() ?? '';
    for (const each of lines) {
      const fault = faultInLine(each);
      if (fault) return fault;
    }
  }
  return byLine ? faultInLine(held) : faultInJson(held, 1);
}

export async function xmlFault(chunks: AsyncIterable<string>): Promise<string | undefined> {
  const parser = new SaxesParser();
  let hasDoctype = false;
  parser.on('doctype', () => (hasDoctype = true));
  parser.on('error', ({ message }) => {
    // A document type may define entities. It is never fetched or expanded.
    if (hasDoctype && message.includes('undefined entity')) return;
    const what = /^\d+:\d+: ([^:.]*)/.exec(message)?.[1] ?? 'a fault';
    throw new SyntaxFault(`in line ${figure(parser.line)}, ${what}`);
  });
  for await (const chunk of chunks) {
    const fault = faultOf(() => parser.write(chunk));
    if (fault) return fault;
  }
  return faultOf(() => parser.close());
}
