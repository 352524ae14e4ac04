export { defaultCacheFolder } from './cache-folder.js';
export { Curator, type Duties } from './curator.js';
export { type Action, type Review, STATES, type State } from './review.js';
