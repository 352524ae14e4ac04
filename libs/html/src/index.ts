export { default as escapeHtml } from 'escape-html';
export { safeAdvice, safeHtml } from './sanitise.js';
