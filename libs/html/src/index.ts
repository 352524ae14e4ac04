export { default as escapeHtml } from 'escape-html';
export { fromMarkdown } from './markdown.js';
export { safeAdvice, safeHtml } from './sanitise.js';
