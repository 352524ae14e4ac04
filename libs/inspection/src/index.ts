// The readers themselves are loaded only by the processes that `Inspectors` starts.
export type { ContentFacts, FileFacts, MemberFacts, PersonalValues, TableFacts, TableFault } from '#plugin';
export { Cursor } from './bytes/cursor.js';
export type { Bytes, ByteSource } from './bytes/source.js';
export { type Content, Inspectors } from './isolation/inspectors.js';
export { TOO_MUCH_TOGETHER, withinRecordLimit } from './limits.js';
export * from './names.js';
export { covers, EVERYTHING, FACTS_VERSION, type Glance, joined, type Needs } from './needs.js';
export { isPersonal } from './personal/patterns.js';
