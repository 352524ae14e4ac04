export * from './checks.js';
export * from './communities.js';
export * from './identity.js';
export * from './inspections.js';
export * from './record-events.js';
export * from './record-views.js';
export * from './records.js';
export * from './requests.js';
