import { spend } from './budget.js';
import { isEdtf } from './dates.js';

const CROCKFORD_DIGITS = '0123456789abcdefghjkmnpqrstvwxyz';
const MAX_SPELLING_LENGTH = 200;

/**
 * Takes off what people and registries write around an identifier: its label, the registry's address, and what follows
 * it in a browser's address bar.
 */
function unwrapper(label: string, address: string): (text: string) => string {
  const labelled = new RegExp(`^(?:${label})[:\\s]*`, 'i');
  const linked = new RegExp(
    `^(?:https?://)?(?:www\\.)?(?:${address})([^/?#]*)(?:/(?:about\\S*)?)?(?:[?#]\\S*)?$`,
    'i',
  );
  return (text) => {
    if (text.length > MAX_SPELLING_LENGTH) return text;
    // Word processors turn hyphens into dashes, and a copy from a page brings invisible characters along.
    const plain = text.replace(/\p{Cf}/gu, '').replace(/[\u2010-\u2015\u2212]/g, '-');
    const id = plain.trim().replace(labelled, '');
    return linked.exec(id)?.[1]?.replaceAll('%20', ' ') ?? id;
  };
}

const bareOrcid = unwrapper('orcid(?!\\.)(?:[ -]?id)?', 'orcid\\.org/(?:my-orcid\\?orcid=)?');
const bareIsni = unwrapper('(?:urn:)?isni(?!\\.)', 'isni\\.org/(?:isni/)?');
const unwrapRor = unwrapper('ror(?!\\.)(?:[ -]?id)?', 'ror\\.org/');
const bareGnd = unwrapper(
  'gnd(?:[ -]?id)?|\\(DE-588\\)',
  '(?:d-nb\\.info|lobid\\.org|explore\\.gnd\\.network)/gnd/',
);

/** The digits of an ISNI with a correct checksum, which an ORCID iD is too. */
function isniDigits(id: string): string | undefined {
  if (!/^(\d{4}[\s-]?){3}\d{3}[\dX]$/i.test(id)) return undefined;
  const digits = id.replace(/[\s-]/g, '');
  return passesMod11Radix2(digits) ? digits : undefined;
}

/** The two blocks of ISNIs from which ORCID assigns. */
function isInOrcidBlock(digits: string): boolean {
  const number = Number(digits.slice(0, -1));
  return (number >= 15e6 && number <= 35e6) || (number >= 9e11 && number <= 9001e8);
}

export function isOrcid(text: string): boolean {
  const id = bareOrcid(text);
  const digits = isniDigits(id);
  // Spaces are how other ISNIs are written, so with them only the block tells the two apart.
  return digits !== undefined && (!/\s/.test(id) || isInOrcidBlock(digits));
}

/** Whether it is an ORCID iD even where nobody says so. */
export function isEvidentlyOrcid(text: string): boolean {
  const digits = isniDigits(bareOrcid(text));
  return digits !== undefined && (isInOrcidBlock(digits) || /orcid/i.test(text));
}

export function isIsni(text: string): boolean {
  return isniDigits(bareIsni(text)) !== undefined;
}

/** ISO 7064 MOD 11-2. */
function passesMod11Radix2(id: string): boolean {
  let total = 0;
  for (const digit of id.slice(0, -1)) total = (total + Number(digit)) * 2;
  return endsInCheckDigit(id, (12 - (total % 11)) % 11);
}

function endsInCheckDigit(id: string, expected: number): boolean {
  return id.slice(-1).toUpperCase() === (expected === 10 ? 'X' : String(expected));
}

/** A ROR id without its address, in lower case. */
export function bareRor(text: string): string {
  return unwrapRor(text).toLowerCase();
}

export function isRor(text: string): boolean {
  const id = bareRor(text);
  if (!/^0[\da-hjkmnp-tv-z]{6}\d\d$/.test(id)) return false;
  let number = 0;
  for (const digit of id.slice(0, 7)) number = number * 32 + CROCKFORD_DIGITS.indexOf(digit);
  return 98 - ((number * 100) % 97) === Number(id.slice(7));
}

export function isGnd(text: string): boolean {
  const id = bareGnd(text);
  if (!/^(1\d{7,8}|3\d{7}|[1-9]\d{0,7}-)[\dX]$/i.test(id)) return false;
  const digits = id.slice(0, -1).replace('-', '').split('').reverse();
  const remainder = digits.reduce((sum, digit, place) => sum + Number(digit) * (place + 2), 0) % 11;
  // The older, hyphenated numbers end in the remainder itself, the others in its complement.
  return endsInCheckDigit(id, id.includes('-') ? remainder : (11 - remainder) % 11);
}

const DOI_LABEL = /^(info:doi\/|urn:doi:|doi(?!\.):?\s?)/i;
const DOI_RESOLVER = /^(https?:\/\/)?((dx\.|www\.)?doi\.org|hdl\.handle\.net)\//i;

/** A DOI without its label or its resolver's address; any other text as it is. */
export function bareDoi(text: string): string {
  const unlabelled = text.replace(DOI_LABEL, '').trimStart();
  const id = unlabelled.replace(DOI_RESOLVER, '');
  if (!id.startsWith('10.')) return text;
  // Only in an address is a percent sign an escape. A control code stays one, since PostgreSQL refuses a NUL.
  return id === unlabelled ? id : id.replace(/(%[2-9a-f][\da-f])+/gi, decoded);
}

function decoded(escapes: string): string {
  return new TextDecoder().decode(Uint8Array.from(escapes.split('%').slice(1), (hex) => parseInt(hex, 16)));
}

export function isDoi(text: string): boolean {
  const unlabelled = text.trim().replace(DOI_LABEL, '');
  const id = DOI_RESOLVER.test(unlabelled)
    ? unlabelled.replace(DOI_RESOLVER, '').replace(/%2F/i, '/')
    : unlabelled;
  return /^10\.\d{4,9}(\.\d{1,9}){0,9}\/\S+$/.test(id);
}

export function isUrl(text: string): boolean {
  // Parsing a host takes time by the square of its length, and none is longer than 500.
  if (/\P{ASCII}|%|xn--/iu.test(text)) spend(50 * Math.min(text.length, 500));
  return /^(https?|ftp):\/\/[^\s/\\][^\s/?#]{0,500}([/?#]\S*)?$/i.test(text) && URL.canParse(text);
}

export function isEmail(text: string): boolean {
  return text.length <= 254 && /^[^\s@<>,;]+@[^\s@<>,;.]+(\.[^\s@<>,;.]+)+$/.test(text);
}

/** What the operator `is` can test for. */
export const FORMATS = {
  orcid: isOrcid,
  ror: isRor,
  isni: isIsni,
  gnd: isGnd,
  doi: isDoi,
  url: isUrl,
  email: isEmail,
  edtf: isEdtf,
} as const;

export type Format = keyof typeof FORMATS;

/** The ROR id that `ec` stands for, in a config and in an award's id. */
export const EUROPEAN_COMMISSION = '00k4n6c32';
