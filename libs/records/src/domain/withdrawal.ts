import { isDeepStrictEqual } from 'node:util';
import { isObject, type JsonObject } from '#rules';
import { underEmbargo } from './content.js';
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
    isDeepStrictEqual(rest(published), rest(edit))
  );
}

/** When the public gets to see that part, as a text that sorts like a date. */
function opening(access: JsonObject, part: 'record' | 'files'): string {
  if (access[part] === 'public') return NOW;
  const until = underEmbargo(access) && isObject(access.embargo) ? access.embargo.until : undefined;
  return typeof until === 'string' && /^\d{4}-\d\d-\d\d$/.test(until) ? until : NEVER;
}

function rest({ content }: Side): object {
  const { record, files, embargo, ...access } = content.access;
  return { ...content, access };
}
