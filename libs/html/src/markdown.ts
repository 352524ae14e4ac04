import { createRequire } from 'node:module';
import type { default as Markdown, MarkdownIt } from 'markdown-it';
import { safeRendering } from './sanitise.js';

let renderer: MarkdownIt | undefined;

function load(): MarkdownIt {
  const Library = createRequire(import.meta.url)('markdown-it') as typeof Markdown;
  // An image would call another host, and a reference can repeat a long address without end.
  const made = new Library({ breaks: true, linkify: true }).disable(['image', 'reference']);
  // A heading must not pass for one of the page's own.
  made.renderer.rules.heading_open = (): string => '<p><strong>';
  made.renderer.rules.heading_close = (): string => '</strong></p>\n';
  return made;
}

/** As sanitised HTML. HTML in the text stays text, and a lone paragraph is not wrapped. */
export function fromMarkdown(text: string): string {
  const html = safeRendering((renderer ??= load()).render(text)).trim();
  return html.startsWith('<p>') && html.indexOf('</p>') === html.length - 4 ? html.slice(3, -4) : html;
}
