import { Injectable } from '@nestjs/common';
import type { ConfigSettings } from '#catalogue';
import { CommunityQueries } from '#contracts';
import {
  assertStorable,
  type Caller,
  Conflict,
  Database,
  type FieldError,
  fingerprint,
  heavyWork,
  Invalid,
  Locks,
  Rotation,
} from '#kernel';
import { isObject, type Json, MAX_PROBLEMS } from '#rules';
import { outlineOf, parseApart } from '#sources';
import { CheckConfig } from '../configs/check-config.js';
import { ConfigLookup } from '../configs/config-lookup.js';
import { Configs, type Parsed } from '../configs/configs.js';
import { Services } from '../configs/services.js';
import { planImport, type Step } from './import-plan.js';

const MAX_CONFIGS = 200;
/** Writing YAML takes about a second a mebibyte, so a larger policy is written as JSON, which is YAML too. */
const YAML_WEIGHT = 256 * 1024;
const DEFAULTS: Partial<ConfigSettings> = {
  order: 0,
  enabled: true,
  target_type: 'record',
  enforce_at: 'submit',
  existing_problems: 'block',
};
const HEADING = `# For \`imprimatur check --rules\` and \`imprimatur curate --rules\`, or to import into a community.
# The checks of a parent community and of the repository are not in it.
`;

export interface Plan {
  steps: Step<{ settings: ConfigSettings; config: CheckConfig }, Parsed>[];
  /** Names the configs as they were when it was made. */
  basedOn: string;
}

/** A community's configs as the file that the command line reads. */
@Injectable()
export class PolicyFiles {
  private readonly reading = new Rotation(1);

  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly lookup: ConfigLookup,
    private readonly configs: Configs,
    private readonly services: Services,
    private readonly communities: CommunityQueries,
  ) {}

  async export(caller: Caller, reference: string): Promise<{ slug: string; text: string }> {
    const { id, slug, title } = await this.managed(caller, reference);
    const revisions = (await this.lookup.allIn(id)).map(({ present }) => present);
    const configs = revisions.map(({ settings: { check_id, severity, params, ...rest } }) => ({
      check_id,
      severity,
      ...Object.fromEntries(
        Object.entries(rest).filter(([key, value]) => value !== DEFAULTS[key as keyof ConfigSettings]),
      ),
      params,
    }));
    const { stringify } = await import('yaml');
    const isLight = revisions.reduce((sum, { weight }) => sum + weight, 0) <= YAML_WEIGHT;
    const options = { aliasDuplicateObjects: false, lineWidth: 0, compat: 'yaml-1.1' };
    return {
      slug,
      text: await heavyWork(() => {
        const json = JSON.stringify({ title, configs });
        // The writer leaves a key "<<" bare, and it would be read as a merge.
        return isLight && !json.includes('"<<":') ? HEADING + stringify({ title, configs }, options) : json;
      }),
    };
  }

  async preview(caller: Caller, reference: string, text: string): Promise<Plan> {
    const { id } = await this.managed(caller, reference);
    return this.plan(id, await this.read(id, text));
  }

  /** All of it or nothing. */
  async import(caller: Caller, reference: string, text: string, basedOn?: string): Promise<Plan> {
    const { id } = await this.managed(caller, reference);
    const given = await this.read(id, text);
    return this.db.transaction(async () => {
      await this.locks.community(id);
      await this.managed(caller, id);
      const plan = await this.plan(id, given);
      if (basedOn !== undefined && basedOn !== plan.basedOn)
        throw new Conflict('The checks have changed since your preview. Look at it again.');
      // First, so that what goes makes room for what comes.
      for (const step of plan.steps) if (step.action === 'remove') await this.configs.remove(step.old.config);
      for (const step of plan.steps) {
        if (step.action === 'change') await this.configs.replace(caller, step.old.config, step.given);
        if (step.action === 'add') await this.configs.add(caller, CheckConfig.in(id), step.given);
      }
      return plan;
    });
  }

  private async managed(
    caller: Caller,
    reference: string,
  ): Promise<{ id: string; slug: string; title: string }> {
    await this.lookup.managedHome(caller, reference);
    return this.communities.get(reference);
  }

  private async plan(communityId: string, given: Parsed[]): Promise<Plan> {
    const present = (await this.lookup.allIn(communityId)).map(({ config, present: { settings } }) => ({
      config,
      settings,
      locked: config.managedBy !== null,
    }));
    return {
      steps: await heavyWork(() => planImport(present, given)),
      basedOn: fingerprint(present.map(({ config }) => [config.id, config.revision])),
    };
  }

  /** Throws 400 with the path in the file of each fault. */
  private async read(communityId: string, text: string): Promise<Parsed[]> {
    const parsed = await this.reading.run(() => parseApart(text));
    if ('fault' in parsed) throw Invalid.field('file', parsed.fault);
    const value = await heavyWork(() => JSON.parse(parsed.json) as Json);
    assertStorable(value, []);
    const { candidates, faults } = outlineOf(value, { mayBeEmpty: true });
    if (candidates.length > MAX_CONFIGS)
      throw Invalid.field('file', `A file may bring at most ${String(MAX_CONFIGS)} configs.`);
    const errors: FieldError[] = faults.map(({ path, message }) => ({
      field: path || 'file',
      messages: [message],
    }));
    const configs: Parsed[] = [];
    for (const { input, locate } of candidates) {
      try {
        if (!isObject(input)) throw Invalid.field('', 'A config is an object with a "check_id".');
        const config = await this.configs.parse(communityId, input);
        await this.services.assertRegistered(config.check);
        configs.push(config);
      } catch (error) {
        if (!(error instanceof Invalid) || error.errors.length === 0) throw error;
        errors.push(
          ...error.errors.map((each) => ({
            ...each,
            field: locate(each.field.split('.').filter(Boolean)).join('.'),
          })),
        );
      }
    }
    if (errors.length > 0) throw Invalid.fields(errors.slice(0, MAX_PROBLEMS));
    return configs;
  }
}
