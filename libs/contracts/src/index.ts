export * from './checks.js';
export * from './communities.js';
export * from './identity.js';
export * from './inspections.js';
export * from './records.js';
export * from './requests.js';
