import { randomInt } from 'node:crypto';

// Crockford's base 32, which leaves out the letters that people misread.
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

/** An id in InvenioRDM's form, such as `4d0ns-ntd89`. */
export function newRecordId(): string {
  const half = (): string =>
    Array.from({ length: 5 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
  return `${half()}-${half()}`;
}
