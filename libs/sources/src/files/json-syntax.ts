import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_DOCUMENT_DEPTH } from '#rules';

export const TOO_DEEP = `nested deeper than the limit of ${MAX_DOCUMENT_DEPTH} levels`;

const WORDING: Record<string, string> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the end',
  InvalidCommentToken: 'comments are allowed only in rule files',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a string is not closed',
  InvalidUnicode: 'a \\u escape needs four hex digits',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled',
  InvalidCharacter: 'a string holds a raw tab or control character',
};

export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** The first fault in a JSON text. `JSON.parse` does not always say where it is. */
export function findSyntaxFault(text: string, dialect: 'strict' | 'commented'): SyntaxFault | undefined {
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number): void => {
    if (++depth > MAX_DOCUMENT_DEPTH) throw new SyntaxFault(TOO_DEEP, line + 1);
  };
  const leave = (): void => {
    depth--;
  };
  try {
    visit(
      text,
      {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onError: (code, offset, length, line) => {
          const token = text.slice(offset, offset + Math.min(length, 30));
          const hint = /^[“”„‘’']/.test(token) ? ' (use straight double quotes)' : '';
          const wording = WORDING[printParseErrorCode(code)] ?? `unexpected ${JSON.stringify(token)}${hint}`;
          throw new SyntaxFault(`not valid JSON: ${wording}`, line + 1);
        },
      },
      { disallowComments: dialect === 'strict', allowTrailingComma: dialect === 'commented' },
    );
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    throw error;
  }
}
