import type { ApprovalCheck, Checklist, CompiledCheck } from './check.js';

/** Members judge it on a request, so it holds the entry into their community and nothing else. */
export function isByPeople(check: CompiledCheck): check is ApprovalCheck | Checklist {
  return 'quorum' in check || 'items' in check;
}
