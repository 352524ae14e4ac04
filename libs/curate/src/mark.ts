import { createHash } from 'node:crypto';

export type Standing = 'pass' | 'fail' | 'open';

/** What a comment said, in a form that survives in it. Comments stay on other servers, so this is part of the format. */
export interface Mark {
  standing: Standing;
  /** Of the comment's words. */
  digest: string;
  /** One for each error, the same for as long as its rule fails on its field. */
  errors: string[];
}

const MOST_ERRORS = 200;
const MARK = /^\s*<p[^>]*>\s*<a\s[^>]*?imprimatur-1-(pass|fail|open)-([\da-f]{12})((?:-[\da-f]{6})*)/;

const hashOf = (text: string, length: number): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);

export function markFor(
  standing: Standing,
  words: string,
  errors: readonly [rule: string, field: string][],
): Mark {
  const seen = new Map<string, number>();
  const keys = errors.slice(0, MOST_ERRORS).map(([rule, field]) => {
    // An entry that moves in its list is no new error, and a second one that fails is.
    const key = JSON.stringify([
      rule,
      field.startsWith('files.') ? field : field.replace(/\.\d+(?=\.|$)/g, ''),
    ]);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return hashOf(`${key}${String(seen.get(key))}`, 6);
  });
  return { standing, digest: hashOf(JSON.stringify([standing, words, keys]), 12), errors: keys };
}

export function written({ standing, digest, errors }: Mark): string {
  return ['imprimatur-1', standing, digest, ...errors].join('-');
}

/** Only in the first link of the first paragraph, where neither a quotation nor a user's text can put one. */
export function markIn(html: string): Mark | undefined {
  const [, standing, digest, errors = ''] = MARK.exec(html.slice(0, 10_000)) ?? [];
  return digest === undefined
    ? undefined
    : { standing: standing as Standing, digest, errors: errors.split('-').slice(1) };
}

/** Whether the submitter should get a mail about the change. */
export function isNews(before: Mark, now: Mark): boolean {
  // Where the list was cut, an error may only have moved up into it.
  const hasNewError =
    before.errors.length < MOST_ERRORS && now.errors.some((error) => !before.errors.includes(error));
  return before.standing !== now.standing || hasNewError;
}
