import { isIP } from 'node:net';
import { resolve } from 'node:path';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const NAMED_NETWORKS = ['loopback', 'linklocal', 'uniquelocal'];
const DEFAULT_MAX_FILE_BYTES = 50 * 1024 ** 3;

type Environment = Record<string, string | undefined>;

export interface Mailbox {
  name: string;
  address: string;
}

export interface OpenIdClient {
  issuer: URL;
  clientId: string;
  clientSecret: string | undefined;
}

export interface DataCiteAccount {
  url: string;
  user: string;
  password: string;
  prefix: string;
}

/** The environment variables, checked once at start. */
export class Settings {
  readonly host: string;
  readonly dataDir: string;
  readonly databaseUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly adminToken: string | undefined;
  readonly maxFileBytes: number;
  /** By default it follows from the size of the disk. */
  readonly diskReserveBytes: number | undefined;
  /** Those whose `X-Forwarded-For` is believed. */
  readonly trustedProxies: string[];
  /** How long a background run may go without news. */
  readonly runTimeoutSeconds: number;
  /** Where a released success code differs from InvenioRDM's, theirs is given. */
  readonly followsInvenioCodes: boolean;
  readonly plugins: string | undefined;
  readonly logLevel: string;
  readonly smtpUrl: string | undefined;
  readonly mailFrom: Mailbox;
  readonly openId: OpenIdClient | undefined;
  readonly dataCite: DataCiteAccount | undefined;
  /** With `PORT=0`, known only once the server listens. */
  port: number;
  private readonly givenPublicUrl: string | undefined;

  constructor(env: Environment, defaultDataDir: string) {
    this.host = given(env, 'HOST') ?? '127.0.0.1';
    this.port = wholeNumber(env, 'PORT', 65535) ?? 3000;
    this.dataDir = resolve(given(env, 'IMPRIMATUR_DATA_DIR') ?? defaultDataDir);
    this.databaseUrl = url(env, 'DATABASE_URL', ['postgres', 'postgresql']);
    this.redisUrl = redisUrl(env, 'REDIS_URL');
    this.givenPublicUrl = url(env, 'IMPRIMATUR_PUBLIC_URL', ['http', 'https'])?.replace(/\/+$/, '');
    this.adminToken = given(env, 'IMPRIMATUR_ADMIN_TOKEN');
    this.maxFileBytes =
      wholeNumber(env, 'IMPRIMATUR_MAX_FILE_BYTES', Number.MAX_SAFE_INTEGER) ?? DEFAULT_MAX_FILE_BYTES;
    this.diskReserveBytes = wholeNumber(env, 'IMPRIMATUR_DISK_RESERVE_BYTES', Number.MAX_SAFE_INTEGER);
    this.trustedProxies = networks(env, 'IMPRIMATUR_TRUSTED_PROXIES') ?? ['loopback'];
    this.runTimeoutSeconds = wholeNumber(env, 'IMPRIMATUR_RUN_TIMEOUT_SECONDS', 365 * 24 * 3600) ?? 3600;
    const codes = given(env, 'IMPRIMATUR_STATUS_CODES') ?? 'imprimatur';
    if (codes !== 'imprimatur' && codes !== 'inveniordm')
      throw new Error(`IMPRIMATUR_STATUS_CODES must be "imprimatur" or "inveniordm", not "${codes}".`);
    this.followsInvenioCodes = codes === 'inveniordm';
    this.plugins = given(env, 'IMPRIMATUR_PLUGINS');
    this.smtpUrl = serverUrl(env, 'SMTP_URL', ['smtp', 'smtps']);
    this.mailFrom = mailbox(env, 'IMPRIMATUR_MAIL_FROM') ?? defaultSender(this.givenPublicUrl);
    this.openId = openIdClient(env);
    this.dataCite = dataCiteAccount(env, this.givenPublicUrl);
    // On a terminal a line for each request would bury what the start has printed.
    this.logLevel = given(env, 'IMPRIMATUR_LOG_LEVEL') ?? (process.stderr.isTTY ? 'warn' : 'info');
    if (!LOG_LEVELS.includes(this.logLevel)) {
      throw new Error(`IMPRIMATUR_LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}.`);
    }
  }

  get publicUrl(): string {
    const host = this.host.includes(':') ? `[${this.host}]` : this.host;
    return this.givenPublicUrl ?? `http://${host}:${String(this.port)}`;
  }

  get apiUrl(): string {
    return `${this.publicUrl}/api`;
  }
}

function given(env: Environment, name: string): string | undefined {
  const value = env[name]?.trim();
  return value === '' ? undefined : value;
}

function wholeNumber(env: Environment, name: string, max: number): number | undefined {
  const value = given(env, name);
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) <= max) return Number(value);
  throw new Error(`${name} must be a whole number from 0 to ${String(max)}, not "${value}".`);
}

function url(env: Environment, name: string, schemes: string[]): string | undefined {
  const value = given(env, name);
  if (value === undefined) return undefined;
  // pg also takes a URL with no host, whose query names a socket.
  const wellFormed = URL.canParse(value.replace('@/', '@localhost/'));
  const hasScheme = schemes.some((scheme) => value.startsWith(`${scheme}://`));
  if (wellFormed && hasScheme) return value;
  // The value stays out of the message: it may hold a password.
  if (hasScheme && value.includes('@'))
    throw new Error(
      `${name} must be a well-formed URL. In a password, write / as %2F, ? as %3F and # as %23.`,
    );
  throw new Error(`${name} must be a URL that starts with ${schemes.map((s) => `${s}://`).join(' or ')}`);
}

function networks(env: Environment, name: string): string[] | undefined {
  const value = given(env, name);
  if (value === 'none') return [];
  const list = value?.split(',').map((entry) => entry.trim());
  const wrong = list?.find((entry) => !NAMED_NETWORKS.includes(entry) && !isNetwork(entry));
  if (wrong === undefined) return list;
  throw new Error(
    `${name} must be "none", or a list of addresses, ranges such as 10.0.0.0/8, and ${NAMED_NETWORKS.join(', ')}. It has "${wrong}".`,
  );
}

function isNetwork(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/%]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

function serverUrl(env: Environment, name: string, schemes: string[]): string | undefined {
  const value = url(env, name, schemes);
  if (value === undefined || URL.parse(value)?.hostname) return value;
  throw new Error(`${name} must name a host.`);
}

function redisUrl(env: Environment, name: string): string | undefined {
  const value = serverUrl(env, name, ['redis', 'rediss']);
  if (value === undefined || /^(\/\d*)?$/.test(new URL(value).pathname)) return value;
  throw new Error(`${name} may have only a database's number as its path.`);
}

function openIdClient(env: Environment): OpenIdClient | undefined {
  const address = secureUrl(env, 'IMPRIMATUR_OIDC_ISSUER');
  const [clientId, clientSecret] = [
    given(env, 'IMPRIMATUR_OIDC_CLIENT_ID'),
    given(env, 'IMPRIMATUR_OIDC_CLIENT_SECRET'),
  ];
  if ((address ?? clientId ?? clientSecret) === undefined) return undefined;
  if (address === undefined || clientId === undefined)
    throw new Error(
      'To sign in with OpenID Connect, set both IMPRIMATUR_OIDC_ISSUER and IMPRIMATUR_OIDC_CLIENT_ID.',
    );
  return { issuer: new URL(address), clientId, clientSecret };
}

function dataCiteAccount(env: Environment, publicUrl: string | undefined): DataCiteAccount | undefined {
  const names = ['URL', 'USER', 'PASSWORD', 'PREFIX'].map((part) => `IMPRIMATUR_DATACITE_${part}`);
  const address = secureUrl(env, 'IMPRIMATUR_DATACITE_URL');
  const [, user, password, prefix] = names.map((name) => given(env, name));
  if ((address ?? user ?? password ?? prefix) === undefined) return undefined;
  if (!address || !user || !password || !prefix)
    throw new Error(`To register DOIs, also set ${names.filter((name) => !given(env, name)).join(' and ')}.`);
  if (address.includes('@'))
    throw new Error('IMPRIMATUR_DATACITE_URL takes no user or password, which have variables of their own.');
  if (!/^10\.\d{4,9}$/.test(prefix))
    throw new Error(`IMPRIMATUR_DATACITE_PREFIX must be a prefix such as 10.12345, not "${prefix}".`);
  if (publicUrl === undefined && !isOnThisMachine(address))
    throw new Error('To register DOIs, also set IMPRIMATUR_PUBLIC_URL, to which they will lead.');
  return { url: address.replace(/\/+$/, ''), user, password, prefix };
}

/** For a server that is sent a secret. */
function secureUrl(env: Environment, name: string): string | undefined {
  const value = serverUrl(env, name, ['https', 'http']);
  if (value?.startsWith('http:') && !isOnThisMachine(value))
    throw new Error(`${name} must start with https://, unless it is on this machine.`);
  return value;
}

function isOnThisMachine(address: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(address).hostname);
}

function mailbox(env: Environment, name: string): Mailbox | undefined {
  const value = given(env, name);
  if (value === undefined) return undefined;
  const [, label = '', address = value] = /^([^<>\p{Cc}]*)<(.*)>$/u.exec(value) ?? [];
  if (/^[^\s@<>,;"]+@[^\s@<>,;"]+$/.test(address))
    return { name: label.trim().replace(/^"(.*)"$/, '$1'), address };
  throw new Error(
    `${name} must be one address, as "me@example.org" or "Name <me@example.org>", not "${value}".`,
  );
}

function defaultSender(publicUrl: string | undefined): Mailbox {
  const host = URL.parse(publicUrl ?? '')?.hostname;
  const domain = host && !host.startsWith('[') && isIP(host) === 0 ? host : 'localhost';
  return { name: 'Imprimatur', address: `noreply@${domain}` };
}
