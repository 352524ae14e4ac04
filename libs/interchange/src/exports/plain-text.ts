import { decodeHTML } from 'entities';

const BLOCK_TAG = /<\/?(?:p|div|br|li|tr|h[1-6]|blockquote|pre)\b[^<>]*>/gi;
const TAG = /<\/?[a-z][^<>]*>/gi;

/** A description's words, with a line for each of its blocks. */
export function plainText(html = ''): string | undefined {
  const lines = decodeHTML(html.replace(BLOCK_TAG, '\n').replace(TAG, '')).split('\n');
  return (
    lines
      .map((line) => line.trim())
      .filter(Boolean)
      .join('\n') || undefined
  );
}
