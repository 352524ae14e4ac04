import { fromMarkdown, safeHtml } from '#html';
import { heavyWork } from './heavy-work.js';

const QUICKLY_PARSED = 5000;

/** Sanitises what a request brings. A long text waits its turn, so hold no lock that others need. */
export async function safeHtmlInTurn(html: string): Promise<string> {
  return html.length <= QUICKLY_PARSED ? safeHtml(html) : heavyWork(() => safeHtml(html));
}

export async function markdownInTurn(text: string): Promise<string> {
  return text.length <= QUICKLY_PARSED ? fromMarkdown(text) : heavyWork(() => fromMarkdown(text));
}
