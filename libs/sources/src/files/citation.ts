import { type Conversion, loadConverter } from '#interchange';
import { isObject } from '#rules';
import { SyntaxFault, TOO_DEEP } from './json-syntax.js';
import type { Piece, Splitter } from './piece.js';

/** Room for 10,000 authors. YAML takes far more time and memory to parse than JSON. */
const MAX_CFF_BYTES = 2 * 1024 * 1024;

/** Keeps a CITATION.cff in one piece. */
export class CffSplitter implements Splitter {
  private readonly chunks: Buffer[] = [];
  private size = 0;

  push(chunk: Buffer): Piece[] {
    this.size += chunk.length;
    if (this.size > MAX_CFF_BYTES)
      throw new Error(`it is larger than the limit of ${MAX_CFF_BYTES / 1024 / 1024} MiB for a CITATION.cff`);
    this.chunks.push(chunk);
    return [];
  }

  end(): Piece[] {
    return [{ bytes: Buffer.concat(this.chunks), line: 1, isCff: true }];
  }
}

/** The YAML parser is loaded only for those who need it. */
export async function convertCff(text: string): Promise<Conversion | SyntaxFault> {
  const { parseYamlTexts } = await import('./yaml-texts.js');
  const convert = await loadConverter();
  try {
    const citation = parseYamlTexts(text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'));
    const outcome = isObject(citation)
      ? convert('cff', citation)
      : 'it has none of the keys of a CITATION.cff';
    return typeof outcome === 'string' ? new SyntaxFault(outcome, 1) : outcome;
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    if (error instanceof RangeError) return new SyntaxFault(TOO_DEEP, 1);
    throw error;
  }
}
