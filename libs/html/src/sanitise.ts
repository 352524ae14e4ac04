import { createRequire } from 'node:module';
import type sanitizeHtml from 'sanitize-html';
import { sanitiseWithinLimits } from './limits.js';

const FORMATTING = 'a b br code em i li ol p strong sub sup ul'.split(' ');

const IN_PROSE: sanitizeHtml.IOptions = {
  allowedTags: [...FORMATTING, 'blockquote', 'pre', 'u'],
  allowedAttributes: { a: ['href'] },
};

const IN_MARKDOWN: sanitizeHtml.IOptions = {
  ...IN_PROSE,
  allowedTags: [...FORMATTING, ...'blockquote hr pre s table tbody td th thead tr'.split(' ')],
  allowedAttributes: { a: ['href'], ol: ['start'] },
};

const IN_ADVICE: sanitizeHtml.IOptions = {
  allowedTags: FORMATTING,
  allowedAttributes: { a: ['href', 'title', 'target', 'rel'] },
  allowProtocolRelative: false,
  transformTags: {
    a: (tagName, attribs) => ({ tagName, attribs: { ...attribs, rel: 'noopener noreferrer' } }),
  },
};

/** For comments and descriptions. */
export function safeHtml(html: string): string {
  return sanitise(html, IN_PROSE);
}

/** For what a check says below a finding. Its links may open a new tab, since the form beside them is unsaved. */
export function safeAdvice(html: string): string {
  return sanitise(html, IN_ADVICE);
}

export function safeRendering(html: string): string {
  return sanitise(html, IN_MARKDOWN);
}

let library: typeof sanitizeHtml | undefined;

/** Keeps simple formatting and links, and nothing that runs or loads. */
function sanitise(html: string, allowed: sanitizeHtml.IOptions): string {
  return sanitiseWithinLimits(html, (watch) => {
    if (!/[<>&]/.test(html)) return html;
    // Loaded late, so that a command which meets no markup starts sooner.
    library ??= createRequire(import.meta.url)('sanitize-html') as typeof sanitizeHtml;
    return library(html, { ...watch, ...allowed, allowedSchemes: ['http', 'https', 'mailto'] });
  });
}
