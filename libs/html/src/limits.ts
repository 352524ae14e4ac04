/** Options of `sanitize-html`, through which it reports its progress. */
interface MarkupWatch {
  onOpenTag: (name: string, attributes: Record<string, string>) => void;
  onCloseTag: () => void;
}

const MAX_LENGTH = 1024 * 1024;
const MAX_TAGS = 20_000;
/** As in browsers. */
const MAX_DEPTH = 512;
const MAX_COMMENTS_IN_LINK = 10;

class TooIntricate extends Error {}

/**
 * Keeps a sanitiser to linear time. Its parser's cost grows with the square of the open tags, and of the comments
 * in a link. Markup beyond what anyone writes loses its tags and keeps its text.
 */
export function sanitiseWithinLimits(html: string, sanitise: (watch: MarkupWatch) => string): string {
  if (html.length > MAX_LENGTH) return `${withoutTags(html.slice(0, MAX_LENGTH).toWellFormed())}…`;
  let [tags, depth] = [0, 0];
  try {
    return sanitise({
      onOpenTag: (_name, { href = '' }) => {
        const comments = href.split('!', MAX_COMMENTS_IN_LINK + 2).length - 1;
        if (++tags > MAX_TAGS || ++depth > MAX_DEPTH) throw new TooIntricate();
        if (comments > MAX_COMMENTS_IN_LINK && href.includes('<')) throw new TooIntricate();
      },
      onCloseTag: () => {
        depth -= 1;
      },
    });
  } catch (error) {
    if (error instanceof TooIntricate) return withoutTags(html);
    throw error;
  }
}

function withoutTags(html: string): string {
  return html
    .replace(/(?:<\/?[a-z][^<>]*>){1,1000}/gi, ' ')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}
