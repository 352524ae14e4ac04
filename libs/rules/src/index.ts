export * from './findings.js';
export * from './json.js';
