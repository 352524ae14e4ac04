import { isAscii, isUtf8 } from 'node:buffer';
import { KoreanDecoder } from './korean.js';

type Bytes = AsyncIterable<Buffer>;

const ASSUMED = 'windows-1252';
/** In these, a letter's second byte can look like a backslash or a bracket, or means nothing by itself. */
const MULTI_BYTE = /^(shift_jis|gbk|gb18030|big5|euc-|iso-2022-jp)/;
const ESCAPE = 0x1b;
const EVIDENCE_BYTES = 64 * 1024;

export const NOT_UTF8 =
  'is not UTF-8, so Windows-1252 was assumed. If that is wrong, name its encoding with --encoding, ' +
  'such as windows-1250, windows-1251 or shift_jis';

export const LOOKS_LIKE_JIS = 'it seems to be in ISO-2022-JP; if so, give --encoding iso-2022-jp';

export const UNREADABLE_AS_ASSUMED = 'it cannot be parsed in the assumed encoding';

// Matches in Latin-1 text: the bytes of one UTF-8 character, or else any single byte above ASCII.
const SEQUENCE_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Reads Windows-1252, or UTF-8 into which a few Windows-1252 letters were pasted. */
function fromWindows1252(bytes: Buffer): string {
  const raw = bytes.toString('latin1');
  // Without `stream`, some Node versions decode Latin-1 instead and lose € and curly quotes.
  const legacy = new TextDecoder(ASSUMED).decode(bytes, { stream: true });
  // Windows-1252 can look like UTF-8 by chance (É” does), so the majority decides.
  let utf8Lead = 0;
  for (const [match] of raw.matchAll(SEQUENCE_OR_BYTE)) utf8Lead += match.length > 1 ? 1 : -1;
  if (utf8Lead <= 0) return legacy;
  return raw.replace(SEQUENCE_OR_BYTE, (match, at: number) =>
    match.length > 1 ? bytes.toString('utf8', at, at + match.length) : legacy.charAt(at),
  );
}

/** All its bytes are ASCII, so it passes for UTF-8. Only its escape sequences tell. */
export function looksLikeJis(text: string): boolean {
  return ['$B', '$@', '(J', '(I'].some((set) => text.includes(`\u001b${set}`));
}

/** In Shift JIS, GBK and Big5, the second byte of some letters is that of a backslash. */
export function mayHideBackslash(bytes: Buffer): boolean {
  return /[\x81-\xfe]\\/.test(bytes.toString('latin1'));
}

/** Allows for a last character that is cut off. */
function startsAsUtf8(bytes: Buffer): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return !bytes.includes(ESCAPE);
  } catch {
    return false;
  }
}

export interface Decoded {
  text: string;
  /** It is not UTF-8, and the user has not said what it is. */
  assumed: boolean;
}

/** Reads one file. `encoding` is for what is not UTF-8, since files from many places are given together. */
export class Decoder {
  /** There was UTF-8 beyond ASCII, to which `encoding` was not applied. */
  overruled = false;
  private transcoded = false;

  constructor(private readonly encoding: string | undefined) {}

  /** The bytes in a form that can be cut at line ends, quotes and brackets. */
  cuttable(bytes: Bytes): Bytes {
    return this.encoding && MULTI_BYTE.test(this.encoding) ? this.transcode(bytes, this.encoding) : bytes;
  }

  /** Takes a part of what `cuttable` gave. Undefined if it is not valid in `encoding`. */
  decode(bytes: Buffer): Decoded | undefined {
    if (isAscii(bytes)) return { text: bytes.toString('latin1'), assumed: false };
    const { encoding } = this;
    if (isUtf8(bytes)) {
      const text = bytes.toString('utf8');
      if (this.transcoded) return text.includes('\ufffd') ? undefined : { text, assumed: false };
      this.overruled ||= encoding?.startsWith('utf-') === false && /[^\0-\x7f\ufeff]/.test(text);
      return { text, assumed: false };
    }
    if (!encoding || encoding === ASSUMED) return { text: fromWindows1252(bytes), assumed: !encoding };
    if (encoding.startsWith('utf-')) return undefined;
    const text = new TextDecoder(encoding).decode(bytes);
    return text.includes('\ufffd') ? undefined : { text, assumed: false };
  }

  /** Why `decode` gave nothing. */
  mismatch(): string {
    return `it is not valid ${String(this.encoding)}, which --encoding names`;
  }

  /** Passes ASCII on, and lets the first stretch that is more than that decide between UTF-8 and `encoding`. */
  private async *transcode(bytes: Bytes, encoding: string): Bytes {
    const decoder = encoding === 'euc-kr' ? new KoreanDecoder() : new TextDecoder(encoding);
    const convert = (chunk: Buffer): Buffer =>
      this.transcoded ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    let evidence: Buffer | undefined = Buffer.alloc(0);
    for await (const chunk of bytes) {
      if (evidence === undefined) yield convert(chunk);
      else if (evidence.length === 0 && isAscii(chunk) && !chunk.includes(ESCAPE)) yield chunk;
      else {
        const held: number = evidence.length;
        evidence = Buffer.concat([evidence, chunk]);
        if (held < EVIDENCE_BYTES) continue;
        this.transcoded = !startsAsUtf8(evidence);
        yield convert(evidence);
        evidence = undefined;
      }
    }
    if (evidence) {
      this.transcoded = !startsAsUtf8(evidence);
      yield convert(evidence);
    }
    yield Buffer.from(decoder.decode());
  }
}
