const HANGUL = { first: 0xac00, last: 0xd7a3 };
const PAIR_OR_BYTE = /[\x81-\xfe][\x41-\xfe]|[\x80-\xff]/g;

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** By their two bytes. Code page 949 puts the syllables that EUC-KR lacks, in Unicode's order, in the pairs that it leaves free. */
function letters(): Map<string, string> {
  const table = new Map([
    ['\xa2\xe6', '€'],
    ['\xa2\xe7', '®'],
  ]);
  const eucKr = new TextDecoder('euc-kr');
  const trails = [...range(0x41, 0x5a), ...range(0x61, 0x7a), ...range(0x81, 0xfe)];
  const free: string[] = [];
  for (const lead of range(0x81, 0xfe)) {
    for (const trail of trails) {
      const pair = String.fromCharCode(lead, trail);
      if (lead < 0xa1 || trail < 0xa1) free.push(pair);
      else if (!table.has(pair)) table.set(pair, eucKr.decode(Uint8Array.of(lead, trail)));
    }
  }
  const known = new Set(table.values());
  const syllables = range(HANGUL.first, HANGUL.last).map((code) => String.fromCharCode(code));
  for (const [index, syllable] of syllables.filter((letter) => !known.has(letter)).entries())
    table.set(free[index] ?? '', syllable);
  return table;
}

let table: Map<string, string> | undefined;

/** Reads code page 949 and so EUC-KR. Node's decoder knows only the latter, and turns the rest into other text without a fault. */
export class KoreanDecoder {
  private pending = '';

  decode(bytes: Buffer = Buffer.alloc(0), { stream = false } = {}): string {
    const raw = this.pending + bytes.toString('latin1');
    this.pending = '';
    return raw.replace(PAIR_OR_BYTE, (match, at: number) => {
      if (!stream || at < raw.length - 1) return (table ??= letters()).get(match) ?? '\ufffd';
      this.pending = match;
      return '';
    });
  }
}
