import type { PersonalValues } from '#plugin';

// Two letters are a country, unless they end a file's name, as in "scan@2x.gz".
const DOMAIN =
  /^([a-z\d][a-z\d-]{0,62}\.){1,6}(com|org|net|edu|gov|mil|int|info|biz|name|dev|app|cloud|online|email|museum|swiss|cern|example|test|(?!gz|js|ts|py|md|nc|fa|fq|sh|db)[a-z]{2})(?![\w-]|\.\w|:\S)/i;

export function hasEmail(text: string): boolean {
  for (let at = text.indexOf('@'); at !== -1; at = text.indexOf('@', at + 1)) {
    const before = text.slice(Math.max(at - 80, 0), at);
    // After a slash it is part of a web address, and after another @ a handle.
    const isMailbox = /[\p{L}\p{N}_]$/u.test(before.slice(-2)) && DOMAIN.test(text.slice(at + 1, at + 256));
    if (isMailbox && !/(:\/\/\S*|(^|\s)@[\w.]+)$/.test(before)) return true;
  }
  return false;
}

const IBAN_LENGTHS = new Map(
  Object.entries({
    15: 'NO',
    16: 'BE',
    18: 'DK FI FO GL NL',
    19: 'MK SI',
    20: 'AT BA EE KZ LT LU XK',
    21: 'CH HR LI LV',
    22: 'BG BH CR DE GB GE IE ME RS VA',
    23: 'AE GI IL IQ',
    24: 'AD CZ ES MD PK RO SA SE SK TN',
    25: 'PT',
    26: 'IS TR',
    27: 'FR GR IT MC MR SM',
    28: 'AL AZ BY CY DO GT HU LB PL',
    29: 'BR EG PS QA UA',
    30: 'JO KW MU',
    31: 'MT',
  }).flatMap(([length, countries]) => countries.split(' ').map((country) => [country, Number(length)])),
);

/** Quick enough to try on a whole chunk. */
export const MAY_HAVE_IBAN = /[A-Z]{2}\d\d ?[A-Z\d]{4} ?[A-Z\d]{4}/;
const IBAN = /(?<![\w-])[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}/g;

/** Undefined if nothing has the shape of one; otherwise whether its checksum holds. */
export function ibanIn(text: string): boolean | undefined {
  let found: boolean | undefined;
  for (const [match] of text.matchAll(IBAN)) {
    const length = IBAN_LENGTHS.get(match.slice(0, 2));
    const iban =
      length && new RegExp(`^( ?\\w){${String(length)}}(?!\\w)`).exec(match)?.[0].replaceAll(' ', '');
    if (!iban) continue;
    const digits = (iban.slice(4) + iban.slice(0, 4)).replace(/[A-Z]/g, (letter) =>
      String(parseInt(letter, 36)),
    );
    if (BigInt(digits) % 97n === 1n) return true;
    found = false;
  }
  return found;
}

interface CheckedNumber {
  kind: PersonalValues['kind'];
  shape: RegExp;
  holds(digits: number[]): boolean;
}

const weighted = (digits: number[], weight: (place: number) => number): number =>
  digits.reduce((sum, digit, place) => sum + digit * weight(place), 0);

function passesLuhn(digits: number[]): boolean {
  const doubled = digits.toReversed().map((digit, place) => (place % 2 ? (2 * digit) % 9 || digit : digit));
  return weighted(doubled, () => 1) % 10 === 0;
}

const CHECKED_NUMBERS: CheckedNumber[] = [
  {
    kind: 'payment-card',
    shape: /^(4\d{3}|5[1-5]\d\d|2[2-7]\d\d|6011|65\d\d)([ -]?\d{4}){3}$/,
    holds: passesLuhn,
  },
  { kind: 'payment-card', shape: /^3[47]\d\d[ -]?\d{6}[ -]?\d{5}$/, holds: passesLuhn },
  // Switzerland's AHV number.
  {
    kind: 'national-id',
    shape: /^756\.\d{4}\.\d{4}\.\d\d$/,
    holds: (digits) => weighted(digits, (place) => (place % 2 ? 3 : 1)) % 10 === 0,
  },
  // Brazil's CPF.
  {
    kind: 'national-id',
    shape: /^\d{3}\.\d{3}\.\d{3}-\d\d$/,
    holds: (digits) =>
      [9, 10].every(
        (end) =>
          ((weighted(digits.slice(0, end), (place) => end + 1 - place) * 10) % 11) % 10 === digits[end],
      ),
  },
  // China's resident identity number.
  {
    kind: 'national-id',
    shape: /^[1-8]\d{5}(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d{4}[\dX]$/,
    holds: (digits) => weighted(digits, (place) => 2 ** (17 - place) % 11) % 11 === 1,
  },
];

export const CHECKED_LENGTH = { least: 14, most: 19 };
const MAY_BE_CHECKED = /^\d{3}(\d[ -]?\d{4}[ -]?\d\d|\.\d{3,4}\.)/;

/** The kind of number whose shape the whole cell has, and whether its checksum holds. */
export function checkedNumberIn(cell: string): [PersonalValues['kind'], boolean] | undefined {
  if (!MAY_BE_CHECKED.test(cell)) return undefined;
  const number = CHECKED_NUMBERS.find(({ shape }) => shape.test(cell));
  const digits = (): number[] =>
    (cell.match(/[\dX]/g) ?? []).map((sign) => (sign === 'X' ? 10 : Number(sign)));
  return number && [number.kind, number.holds(digits())];
}

export function isPersonal(cell: string): boolean {
  return hasEmail(cell) || ibanIn(cell) === true || checkedNumberIn(cell)?.[1] === true;
}
