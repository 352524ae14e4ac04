import { Injectable } from '@nestjs/common';
import { Catalogue, type CompiledCheck } from '#catalogue';
import { Conflict, Database, Invalid, Locks, NotFound, sql } from '#kernel';
import { type Json, notAChoice, valueAt } from '#rules';
import type { ConfigRevision } from './check-config.js';
import { revisionsInBatches } from './config-lookup.js';
import { RegisteredService } from './service.js';

type Details = Pick<RegisteredService, 'name' | 'url' | 'secret'>;

const CONFIGS_NAMED = 5;

/** The registry of outside services. No message repeats a URL or a secret. */
@Injectable()
export class Services {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly catalogue: Catalogue,
  ) {}

  list(): Promise<RegisteredService[]> {
    return this.db.select(RegisteredService, sql`ORDER BY name`);
  }

  async names(): Promise<string[]> {
    return (await this.list()).map(({ name }) => name);
  }

  find(name: string): Promise<RegisteredService | undefined> {
    return this.db.selectOne(RegisteredService, sql`WHERE name = ${name}`);
  }

  async get(name: string): Promise<RegisteredService> {
    const service = await this.find(name);
    if (!service) throw new NotFound(`There is no service "${name}".`);
    return service;
  }

  register({ name, url, secret }: Details): Promise<RegisteredService> {
    const details = { name: validName(name), url: validUrl(url), secret: validSecret(secret) };
    return this.changing(async () => {
      if (await this.find(name)) throw new Conflict(`There is already a service "${name}".`);
      const service = Object.assign(new RegisteredService(), details);
      await this.db.insert(service);
      return service;
    });
  }

  /** What is left out stays as it is, and so does a URL that is sent back as it was shown. */
  change(name: string, changes: Partial<Details>): Promise<RegisteredService> {
    return this.changing(async () => {
      const service = await this.get(name);
      if ((changes.name ?? name) !== name)
        throw Invalid.field('name', 'A service cannot be renamed, since configs name it.');
      if (changes.url !== undefined && changes.url !== shownUrl(service)) service.url = validUrl(changes.url);
      if (changes.secret !== undefined) service.secret = validSecret(changes.secret);
      await this.db.update(service);
      return service;
    });
  }

  delete(name: string): Promise<void> {
    return this.changing(async () => {
      const service = await this.get(name);
      const users = (await this.configsNaming(name)).map(
        ({ configId, communityId }) =>
          `${configId} (${communityId ? `community ${communityId}` : 'instance-wide'})`,
      );
      if (users.length > 0) {
        const rest = users.length > CONFIGS_NAMED ? ` and ${String(users.length - CONFIGS_NAMED)} more` : '';
        throw new Conflict(
          `The service "${name}" is in use. First change or delete these configs: ${users.slice(0, CONFIGS_NAMED).join(', ')}${rest}.`,
        );
      }
      await this.db.delete(service);
    });
  }

  /** Throws 400, with the valid choices, if the check would call a service that is not registered. */
  async assertRegistered(check: CompiledCheck): Promise<void> {
    const name = serviceOf(check);
    if (name === undefined) return;
    const names = await this.names();
    if (names.includes(name)) return;
    const message =
      names.length > 0
        ? notAChoice('service', name, names)
        : `There is no service "${name}": an administrator has not registered any yet.`;
    throw Invalid.field('params.service', message);
  }

  /** Every change of a config shares this lock, so none can come to name a service that is being deleted. */
  private changing<T>(change: () => Promise<T>): Promise<T> {
    return this.db.transaction(async () => {
      await this.locks.instance();
      return change();
    });
  }

  private async configsNaming(name: string): Promise<Pick<ConfigRevision, 'configId' | 'communityId'>[]> {
    const calling = this.catalogue
      .list()
      .filter(({ schema }) => valueAt(schema as Json, 'properties.service'));
    const where = sql`WHERE (config_id, revision) IN (
      SELECT id, revision FROM check_configs WHERE check_id = ANY(${calling.map(({ id }) => id)}))`;
    const naming = [];
    for await (const revisions of revisionsInBatches(this.db, where)) {
      for (const { configId, communityId, settings } of revisions)
        if (serviceOf(this.catalogue.compile(settings)) === name) naming.push({ configId, communityId });
    }
    return naming;
  }
}

/** Some services take a key in the query, so that is never shown. */
export function shownUrl({ url }: RegisteredService): string {
  return url.replace(/\?.*/s, '?***');
}

function serviceOf(check: CompiledCheck): string | undefined {
  return 'background' in check ? check.background.service : undefined;
}

function validName(name: string): string {
  if (/^[a-z\d][\w.-]*$/i.test(name)) return name;
  throw Invalid.field(
    'name',
    'A name starts with a letter or digit, and holds only those, ".", "_" and "-".',
  );
}

function validUrl(given: string): string {
  const url = /^https?:\/\/\S+$/i.test(given) ? URL.parse(given) : null;
  if (!url) throw Invalid.field('url', 'The url must be an address that starts with http:// or https://.');
  if (url.username + url.password !== '')
    throw Invalid.field(
      'url',
      'The url may not hold a user or password. Give them as the secret: "user:password".',
    );
  if (given.includes('#')) throw Invalid.field('url', 'The url may not have a fragment. Write "#" as %23.');
  if (given.endsWith('?***'))
    throw Invalid.field('url', 'The "***" stands for a query that is not shown. Give the new url in full.');
  return given;
}

function validSecret(secret: string): string {
  const key = /^whsec_(.*)$/s.exec(secret)?.[1];
  if (key === undefined || (key !== '' && Buffer.from(key, 'base64').toString('base64') === key))
    return secret;
  throw Invalid.field('secret', 'A secret that starts with "whsec_" must go on with a key in padded Base64.');
}
