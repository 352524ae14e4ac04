import { isDeepStrictEqual } from 'node:util';
import { isObject, type Json, type JsonObject } from '#rules';
import { underEmbargo } from './content.js';
import { endOfEmbargo, isDay } from './embargo.js';
import { isOversize } from './oversize.js';
import type { Revision } from './revision.js';

type Side = Pick<Revision, 'content' | 'files'>;

const [NOW, NEVER] = ['', '~'];

/** Whether the edit hides something for longer, nothing for less long, and changes nothing else. */
export function onlyWithdraws(published: Side, edit: Side): boolean {
  if (isOversize(published) || isOversize(edit)) return false;
  const pairs = (['record', 'files'] as const).map(
    (part) => [opening(published.content.access, part), opening(edit.content.access, part)] as const,
  );
  return (
    pairs.every(([before, after]) => after >= before) &&
    pairs.some(([before, after]) => after > before) &&
    isDeepStrictEqual(rest(published), rest(edit)) &&
    saysNothingNew(published.content.access, edit.content.access)
  );
}

/** When the public gets to see that part, as a text that sorts like a date. */
function opening(access: JsonObject, part: 'record' | 'files'): string {
  if (access[part] === 'public') return NOW;
  return endOfEmbargo(access) ?? NEVER;
}

function rest({ content }: Side): object {
  const { record, files, embargo, ...access } = content.access;
  return { ...content, access };
}

/** A record that stays public shows its embargo. Only the embargo that closes its files may bring a reason. */
function saysNothingNew(before: JsonObject, after: JsonObject): boolean {
  const old = isObject(before.embargo) ? before.embargo : {};
  const { active, until, ...words } = isObject(after.embargo)
    ? after.embargo
    : { whole: after.embargo ?? null };
  const mayGiveReason = after.record !== 'public' || (before.files === 'public' && underEmbargo(after));
  const isNew = (key: string, value: Json | undefined): boolean =>
    (value ?? null) !== null && !isDeepStrictEqual(value, old[key]);
  return (
    (typeof active === 'boolean' || !isNew('active', active)) &&
    (isDay(until) || !isNew('until', until)) &&
    Object.entries(words).every(
      ([key, value]) =>
        !isNew(key, value) || (key === 'reason' && typeof value === 'string' && mayGiveReason),
    )
  );
}
