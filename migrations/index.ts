import { Foundation1797724800000 } from './1797724800000-foundation.js';
import { Audits1797731200000 } from './1797731200000-audits.js';

/** Oldest first. A released migration is never edited. */
export const MIGRATIONS = [Foundation1797724800000, Audits1797731200000];
