import { Foundation1797724800000 } from './1797724800000-foundation.js';

/** Oldest first. A released migration is never edited. */
export const MIGRATIONS = [Foundation1797724800000];
