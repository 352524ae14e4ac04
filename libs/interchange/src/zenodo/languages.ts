import { iso6393To1 } from 'iso-639-3/iso6393-to-1.js';
import { iso6393To2B } from 'iso-639-3/iso6393-to-2b.js';
import type { JsonObject } from '#rules';
import type { Fields } from './fields.js';

/** From the two-letter codes, and the libraries' such as `ger`. The package's full table is too slow to load. */
const ISO_639_3 = new Map(
  [...Object.entries(iso6393To1), ...Object.entries(iso6393To2B)].map(([id, other]) => [other, id]),
);

export function languagesOf(metadata: Fields): JsonObject[] {
  return metadata.texts('language').flatMap((written) => {
    const code = /^([a-z]{2,3})([-_]|$)/.exec(written.toLowerCase())?.[1] ?? '';
    const id = ISO_639_3.get(code) ?? code;
    if (id.length === 3) return [{ id }];
    metadata.reject('language');
    return [];
  });
}
