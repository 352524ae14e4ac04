import type { CheckResult, Diagnostic } from '#rules';
import { type DepositFile, hidesNames, type Item, shortName } from './deposit.js';
import { listOf } from './wording.js';

const NOT_READ = 'not-read';
/** More files than this with one reason share a finding. */
const TOLD_ONE_BY_ONE = 10;

export interface Unread {
  key: string;
  member?: string;
  /** Completes "it was not read, because". */
  reason: string;
  partly?: boolean;
}

export function unreadFile({ key, facts }: DepositFile): Unread[] {
  const reason = facts.unread ?? (facts.damage === undefined ? undefined : 'it is damaged');
  const partly =
    facts.readme !== undefined || Boolean(facts.members?.length) || Boolean(facts.tables?.length);
  return reason === undefined ? [] : [{ key, reason, partly }];
}

/** `otherwise` is for what inspection passed over without a word. */
export function unreadItem({ file, name, isMember, facts }: Item, otherwise?: string): Unread[] {
  const own = isMember ? [] : unreadFile(file);
  const reason = facts.unread ?? otherwise;
  if (own.length > 0 || reason === undefined) return own;
  const partly = facts.readme !== undefined || Boolean(facts.tables?.length);
  return [{ key: file.key, member: isMember ? name : undefined, reason, partly }];
}

export const NESTED = 'an archive inside an archive is not opened';

/** The archives that may hold more than is listed. */
export function unlisted(items: readonly Item[]): Unread[] {
  return items
    .filter(hidesNames)
    .flatMap((item) => unreadItem(item, item.isMember ? NESTED : 'it is no archive'));
}

function groupedBy<T>(items: readonly T[], keyOf: (item: T) => unknown[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function diagnosticOf(alike: Unread[]): Diagnostic {
  const [{ key, member, reason, partly }] = alike as [Unread];
  const names = [...new Set(alike.map((each) => shortName(each.member ?? each.key)))];
  const what = member === undefined ? listOf(names) : `${listOf(names)} in ${shortName(key)}`;
  const how = `${names.length > 1 ? 'were' : 'was'} not read${partly ? ' to the end' : ''}`;
  return {
    rule_id: NOT_READ,
    message: `${what} ${how}${names.length > 1 ? '. For each,' : ', because'} ${reason}.`,
    severity: 'info',
    error_path: [alike.every((each) => each.key === key) ? `files.entries.${key}` : 'files.entries'],
    values: [],
  };
}

/** Adds a finding for whatever the check could not read. */
export function withUnread(result: CheckResult, unread: readonly Unread[]): CheckResult {
  if (unread.length === 0) return result;
  const diagnostics = groupedBy(unread, ({ key, member, reason, partly }) => [
    member && key,
    reason,
    partly ?? false,
  ])
    .flatMap((alike) =>
      (alike[0]?.member ?? alike.length > TOLD_ONE_BY_ONE) ? [alike] : groupedBy(alike, ({ key }) => [key]),
    )
    .map(diagnosticOf);
  return {
    ...result,
    diagnostics: [...result.diagnostics, ...diagnostics],
    rules: [...result.rules, { id: NOT_READ, title: 'Everything was read', outcome: 'failed' }],
    partial: true,
  };
}
