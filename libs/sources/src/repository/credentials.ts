import { createHash } from 'node:crypto';
import { SECRET_PARAMETERS, tokensIn, withoutTokens } from '../secrets.js';
import { withoutParameters } from './addresses.js';

export const TOKEN_VARIABLE = 'IMPRIMATUR_REPOSITORY_TOKEN';

// Anything shorter would be found by chance in messages.
const MIN_SECRET_LENGTH = 8;
const CONCEALED = '…';

/** Whether a record could hold this by chance: it is short, or words and a number such as "Survey-2024". */
function isWordLike(secret: string): boolean {
  if (secret.length >= 32) return false;
  return secret.length < 12 || /^([A-Z]?[a-z]+([ ._-][A-Z]?[a-z]+)*|[A-Z ._-]*)[\d ._-]*$/.test(secret);
}

function spellings(secret: string): string[] {
  return [secret, encodeURIComponent(secret)];
}

/** The token in the environment, which must not reach one repository because it was meant for another. */
export function tokenFor(addresses: string[]): string | undefined {
  const token = process.env[TOKEN_VARIABLE]?.trim();
  if (!token) return undefined;
  // `fetch` would refuse it too, but print it.
  if (!/^[\x20-\x7e]+$/.test(token)) throw new Error(`${TOKEN_VARIABLE} holds a character that no token has`);
  const origins = new Set(addresses.flatMap((address) => URL.parse(address)?.origin ?? []));
  if (origins.size > 1) {
    throw new Error(
      `${TOKEN_VARIABLE} is for one repository, and the sources name ${[...origins].join(' and ')}; read them in separate runs`,
    );
  }
  return token;
}

/** What lets the user in at the origin that they gave, and goes nowhere else. */
export class Credentials {
  readonly origin: string;
  private readonly parameters: [string, string][];
  private readonly bearer: string | undefined;
  private readonly secrets: string[];
  /** These include tokens that a mistyped address holds where they let nobody in. */
  private readonly unprintable: string[];

  constructor(given: URL, token: string | undefined) {
    this.origin = given.origin;
    this.parameters = [...given.searchParams].filter(
      ([name, value]) => SECRET_PARAMETERS.includes(name) && value,
    );
    this.bearer = given.searchParams.get('access_token') ? undefined : token;
    this.secrets = [...this.parameters.map(([, value]) => value), ...(token ? [token] : [])];
    this.unprintable = [...this.secrets, ...tokensIn(given.href)]
      .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
      .flatMap(spellings);
  }

  get present(): boolean {
    return this.secrets.length > 0;
  }

  get fingerprint(): string {
    return createHash('sha256')
      .update(JSON.stringify([this.origin, this.secrets]))
      .digest('hex')
      .slice(0, 16);
  }

  /** Whether a request to `url` goes without credentials that the user gave. */
  areWithheldFrom(url: URL): boolean {
    return this.present && url.origin !== this.origin;
  }

  /** Links and redirects may repeat a token or leave it out, so it is taken out and put back where it belongs. */
  attach(url: URL): { url: URL; headers: Record<string, string> } {
    const bare = withoutParameters(
      url,
      (name, value) =>
        SECRET_PARAMETERS.includes(name) && (value === CONCEALED || this.secrets.includes(value)),
    );
    if (url.origin !== this.origin)
      return { url: withoutParameters(bare, (_name, value) => this.conceal(value) !== value), headers: {} };
    bare.search = [bare.search, new URLSearchParams(this.parameters).toString()].filter(Boolean).join('&');
    return { url: bare, headers: this.bearer ? { authorization: `Bearer ${this.bearer}` } : {} };
  }

  /** For messages, in which the server may echo what it was sent. */
  readonly conceal = (text: string): string =>
    this.unprintable.reduce((rest, secret) => rest.replaceAll(secret, CONCEALED), withoutTokens(text));

  /** For what is judged and stored, where a token that is like a word counts only as a link's parameter. */
  readonly concealInRecords = (text: string): string =>
    this.secrets.reduce((rest, secret) => {
      const forms = spellings(secret);
      if (!isWordLike(secret)) return forms.reduce((left, form) => left.replaceAll(form, CONCEALED), rest);
      return rest.replace(/(?<=token=)[^&#\s"\\]+/g, (value) => (forms.includes(value) ? CONCEALED : value));
    }, text);
}
