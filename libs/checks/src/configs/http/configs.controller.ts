import { Readable } from 'node:stream';
import { Controller, Delete, Get, Injectable, Param, Post, Put, StreamableFile } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import {
  AdminOnly,
  Answers,
  fromRequest,
  IfMatch,
  JsonBody,
  type Precondition,
  Settings,
  type SignedIn,
  Who,
} from '#kernel';
import type { JsonObject } from '#rules';
import type { ConfigRevision } from '../check-config.js';
import { ConfigLookup, type Configured, type Home } from '../config-lookup.js';
import { Configs } from '../configs.js';
import { ConfigBody, ConfigView, presentConfig } from './config-views.js';

const InHome = (): ParameterDecorator =>
  fromRequest(({ params }): Home => (params as { id?: string }).id ?? null);

/** The same routes serve a community's configs and the instance's. */
@Injectable()
abstract class ConfigRoutes {
  constructor(
    private readonly configs: Configs,
    private readonly settings: Settings,
    private readonly lookup: ConfigLookup,
  ) {}

  @Get()
  @Answers(200, 'List the configs, by `order`', Type.Array(ConfigView))
  async list(@Who() caller: SignedIn, @InHome() home: Home): Promise<ConfigView[]> {
    return (await this.lookup.list(caller, home)).map((found) => this.view(found));
  }

  @Post()
  @Answers(201, 'Add a config', ConfigView)
  async create(
    @Who() caller: SignedIn,
    @InHome() home: Home,
    @JsonBody(ConfigBody) body: JsonObject,
  ): Promise<ConfigView> {
    return this.view(await this.configs.create(caller, home, body));
  }

  @Get(':config')
  @Answers(200, 'Read a config', ConfigView)
  async read(
    @Who() caller: SignedIn,
    @InHome() home: Home,
    @Param('config') id: string,
  ): Promise<ConfigView> {
    return this.view(await this.lookup.readable(caller, home, id));
  }

  @Put(':config')
  @Answers(200, 'Change a config; what the body leaves out stays', ConfigView)
  async update(
    @Who() caller: SignedIn,
    @InHome() home: Home,
    @Param('config') id: string,
    @JsonBody(ConfigBody) body: JsonObject,
    @IfMatch() precondition: Precondition,
  ): Promise<ConfigView> {
    return this.view(await this.configs.update(caller, home, id, body, precondition));
  }

  @Delete(':config')
  @Answers(204, 'Delete a config, keeping its revisions')
  async delete(
    @Who() caller: SignedIn,
    @InHome() home: Home,
    @Param('config') id: string,
    @IfMatch() precondition: Precondition,
  ): Promise<void> {
    await this.configs.delete(caller, home, id, precondition);
  }

  @Get(':config/revisions')
  @Answers(200, 'List every revision of a config, oldest first', Type.Array(ConfigView))
  async revisions(
    @Who() caller: SignedIn,
    @InHome() home: Home,
    @Param('config') id: string,
  ): Promise<StreamableFile> {
    const text = this.asJson(await this.lookup.revisions(caller, home, id));
    return new StreamableFile(Readable.from(text, { objectMode: false }), {
      type: 'application/json; charset=utf-8',
    });
  }

  /** A config may have any number of revisions. */
  private async *asJson(batches: AsyncIterable<ConfigRevision[]>): AsyncGenerator<string> {
    let before = '[';
    for await (const revisions of batches) {
      yield (
        before +
        revisions.map((revision) => JSON.stringify(presentConfig(this.settings.apiUrl, revision))).join()
      );
      before = ',';
    }
    yield ']';
  }

  private view({ config, present }: Configured): ConfigView {
    return presentConfig(this.settings.apiUrl, present, config.managedBy);
  }
}

@Controller('api/communities/:id/checks')
export class CommunityConfigsController extends ConfigRoutes {}

@Controller('api/admin/checks')
@AdminOnly()
export class InstanceConfigsController extends ConfigRoutes {}
