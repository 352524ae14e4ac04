import type { ContentFacts } from '#plugin';
import { figure, LIMITS } from '../limits.js';
import { asFact } from './decoding.js';

// These scripts have no spaces, and a word has about two of their signs.
const UNSPACED =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]{1,2}|[\p{Script=Thai}\p{Script=Khmer}\p{Script=Lao}]{1,5}/gu;
const PAGE_LENGTH = 20 * LIMITS.readmeLength;

export async function readReadme(
  chunks: AsyncIterable<string>,
  isPage: boolean,
  facts: ContentFacts,
): Promise<void> {
  const most = isPage ? PAGE_LENGTH : LIMITS.readmeLength;
  let whole = '';
  for await (const chunk of chunks) if ((whole += chunk).length > most) break;
  const plain = isPage ? textOfPage(whole.slice(0, most)) : whole;
  if (whole.length > most || plain.length > LIMITS.readmeLength)
    facts.unread = `only the first ${figure(LIMITS.readmeLength)} characters of a README are read`;
  const text = asFact(plain, LIMITS.readmeLength);
  facts.readme = { text, words: countWords(text) };
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' }));

/** Only its words matter. A parser's time would grow with the square of the open tags. */
function textOfPage(html: string): string {
  return html
    .replace(/<(script|style)\b[^]*?(<\/\1>|$)|<!--[^]*?(-->|$)/gi, ' ')
    .replace(/<\/?(a|b|i|em|strong|span|code|sub|sup)\b[^<>]*>/gi, '')
    .replace(/<[a-z/!][^<>]*>?/gi, ' ')
    .replace(/&(\w{2,6}|#\d{2,4});/g, (whole, name: string) =>
      name.startsWith('#') ? String.fromCharCode(Number(name.slice(1))) : (ENTITIES.get(name) ?? whole),
    )
    .replace(/\s+/g, ' ');
}

function countWords(text: string): number {
  return text
    .replace(UNSPACED, ' x ')
    .split(/\s+/)
    .filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
}
