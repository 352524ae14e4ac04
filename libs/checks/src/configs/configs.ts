import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Catalogue, type CompiledCheck, isByPeople, type ParsedConfig } from '#catalogue';
import { SubcommunityJoined } from '#contracts';
import {
  type Caller,
  Conflict,
  Database,
  Events,
  heavyWork,
  Invalid,
  Locks,
  On,
  type Precondition,
} from '#kernel';
import type { JsonObject } from '#rules';
import { CheckConfig, type ConfigRevision } from './check-config.js';
import { ConfigChanged } from './config-changed.js';
import { ConfigLimits } from './config-limits.js';
import { type Configured, ConfigLookup, type Home } from './config-lookup.js';
import { fieldErrorOf } from './field-error.js';
import { Services } from './services.js';

export type Parsed = Omit<Required<ParsedConfig>, 'faults'> & { check: CompiledCheck };

@Injectable()
export class Configs {
  constructor(
    private readonly db: Database,
    private readonly locks: Locks,
    private readonly catalogue: Catalogue,
    private readonly lookup: ConfigLookup,
    private readonly events: Events,
    private readonly services: Services,
    private readonly limits: ConfigLimits,
  ) {}

  create(caller: Caller, home: Home, { clone_from: original, ...body }: JsonObject): Promise<Configured> {
    return this.db.transaction(async () => {
      const { communityId } = await this.lock(() => this.lookup.managedHome(caller, home));
      const cloned = original === undefined ? {} : await this.lookup.settingsToClone(caller, original);
      return this.add(
        caller,
        CheckConfig.in(communityId),
        await this.parse(communityId, { ...cloned, ...body }),
      );
    });
  }

  /** What the body leaves out stays as it is. */
  update(
    caller: Caller,
    home: Home,
    id: string,
    body: JsonObject,
    precondition: Precondition,
  ): Promise<Configured> {
    return this.db.transaction(async () => {
      const { config, present: previous } = await this.lock(() => this.lookup.changeable(caller, home, id));
      precondition(config.revision);
      const sameCheck = (body.check_id ?? config.checkId) === config.checkId;
      const settings = { ...previous.settings, ...(!sameCheck && { params: {} }), ...body };
      return this.replace(caller, config, await this.parse(config.communityId, settings));
    });
  }

  delete(caller: Caller, home: Home, id: string, precondition: Precondition): Promise<void> {
    return this.db.transaction(async () => {
      const { config } = await this.lock(() => this.lookup.changeable(caller, home, id));
      precondition(config.revision);
      await this.remove(config);
    });
  }

  @On(SubcommunityJoined)
  async requireAward({ childId, parentId, requiredAward, caller }: SubcommunityJoined): Promise<void> {
    if (!requiredAward) return;
    const params = { funder: requiredAward.funder, award: requiredAward.number };
    const body = { check_id: 'funding-info', params, severity: 'error' };
    // A child that joins again still has the config from last time.
    const earlier = (await this.lookup.allIn(childId)).find(({ present }) =>
      isDeepStrictEqual(present.settings.params, params),
    );
    if (!earlier) {
      await this.add(caller, CheckConfig.in(childId, parentId), await this.parse(childId, body));
      return;
    }
    earlier.config.managedBy = parentId;
    await this.revise(caller, earlier.config, await this.parse(childId, body));
    await this.db.update(earlier.config);
  }

  /** Throws 400 with the path of each fault. */
  async parse(communityId: string | null, body: JsonObject): Promise<Parsed> {
    const { settings, faults, warnings } = await heavyWork(() => this.catalogue.parse(body));
    if (!settings) throw Invalid.fields(faults.map(fieldErrorOf));
    const check = await heavyWork(() => this.catalogue.compile(settings));
    if (communityId === null && settings.target_type !== 'record') {
      throw Invalid.field('target_type', 'An instance-wide config applies to records only.');
    }
    if (communityId === null && isByPeople(check)) {
      throw Invalid.field(
        'check_id',
        `${'quorum' in check ? 'Approvals' : 'Ticks'} are given by a community's members, so they cannot be instance-wide.`,
      );
    }
    return { settings, warnings, check };
  }

  /** This and the next two are for callers who hold the home's lock, and have checked who is asking. */
  async add(caller: Caller, config: CheckConfig, parsed: Parsed): Promise<Configured> {
    const present = await this.revise(caller, config, parsed);
    await this.db.insert(config);
    await this.events.publish(new ConfigChanged(config, true));
    return { communityId: config.communityId, config, present };
  }

  async replace(caller: Caller, config: CheckConfig, parsed: Parsed): Promise<Configured> {
    const { targetType } = config;
    const present = await this.revise(caller, config, parsed);
    await this.db.update(config);
    await this.events.publish(new ConfigChanged(config, config.enabled && config.targetType === targetType));
    return { communityId: config.communityId, config, present };
  }

  async remove(config: CheckConfig): Promise<void> {
    await this.db.delete(config);
    await this.events.publish(new ConfigChanged(config, false));
  }

  private async revise(
    caller: Caller,
    config: CheckConfig,
    { settings, warnings, check }: Parsed,
  ): Promise<ConfigRevision> {
    await this.services.assertRegistered(check);
    const revision = config.revise({ settings, warnings, required: check.required, authorId: caller.id });
    await this.limits.requireRoomFor(caller, revision);
    await this.db.insert(revision);
    return revision;
  }

  /** Waits for the gates that are applying the present configs, keeps new ones out, and then looks again. */
  private async lock<Found extends { communityId: string | null }>(
    find: () => Promise<Found>,
  ): Promise<Found> {
    const { communityId } = await find();
    await (communityId === null ? this.locks.instance() : this.locks.community(communityId));
    const found = await find();
    if (found.communityId !== communityId)
      throw new Conflict('The community has just been renamed. Try again.');
    return found;
  }
}
