import { Foundation1797724800000 } from './1797724800000-foundation.js';
import { Audits1797731200000 } from './1797731200000-audits.js';
import { FileQuotas1797811200000 } from './1797811200000-file-quotas.js';
import { JobShares1797814800000 } from './1797814800000-job-shares.js';
import { CommunitySearch1797818400000 } from './1797818400000-community-search.js';
import { TrustedResults1797822000000 } from './1797822000000-trusted-results.js';
import { Inspections1797904800000 } from './1797904800000-inspections.js';
import { Conversations1797908400000 } from './1797908400000-conversations.js';
import { Search1797912000000 } from './1797912000000-search.js';
import { Embargoes1797915600000 } from './1797915600000-embargoes.js';
import { SignIn1797919200000 } from './1797919200000-sign-in.js';
import { DoisAndTakedowns1797922800000 } from './1797922800000-dois-and-takedowns.js';

/** Oldest first. A released migration is never edited. */
export const MIGRATIONS = [
  Foundation1797724800000,
  Audits1797731200000,
  FileQuotas1797811200000,
  JobShares1797814800000,
  CommunitySearch1797818400000,
  TrustedResults1797822000000,
  Inspections1797904800000,
  Conversations1797908400000,
  Search1797912000000,
  Embargoes1797915600000,
  SignIn1797919200000,
  DoisAndTakedowns1797922800000,
];
