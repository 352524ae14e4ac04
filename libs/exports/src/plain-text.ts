import { decodeHTML } from 'entities';

const BLOCK_TAG = /<\/?(?:p|div|br|li|tr|h[1-6]|blockquote|pre)\b[^<>]*>/gi;
const CELL_TAG = /<t[dh]\b[^<>]*>/gi;
const CODE = /<(script|style)\b.*?(<\/\1>|$)/gis;
const TAG = /<\/?[a-z][^<>]*>/gi;

/** A description's words, with a line for each of its blocks. */
export function plainText(html = ''): string | undefined {
  const lines = decodeHTML(
    html.replace(CODE, '').replace(CELL_TAG, ' ').replace(BLOCK_TAG, '\n').replace(TAG, ''),
  ).split('\n');
  return (
    lines
      .map((line) => line.trim())
      .filter(Boolean)
      .join('\n') || undefined
  );
}
