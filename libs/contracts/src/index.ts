export * from './checks.js';
export * from './communities.js';
export * from './identity.js';
export * from './landing-page.js';
export * from './records.js';
export * from './requests.js';
export * from './schema-org.js';
