import sanitizeHtml from 'sanitize-html';

export { default as escapeHtml } from 'escape-html';

/** Keeps simple formatting and links, and nothing that runs or loads. */
export function safeHtml(html: string): string {
  return sanitizeHtml(html, {
    allowedTags: 'a b blockquote br code em i li ol p pre strong sub sup u ul'.split(' '),
    allowedAttributes: { a: ['href'] },
    allowedSchemes: ['http', 'https', 'mailto'],
  });
}
