import { Controller, Delete, Get, Header, Param, Post, Put, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { RecordView } from '#contracts';
import type { ExportFormat } from '#exports';
import {
  AnyObject,
  Answers,
  Database,
  IfMatch,
  JsonBody,
  type Precondition,
  requireObject,
  type SignedIn,
  Who,
} from '#kernel';
import type { JsonObject } from '#rules';
import { Drafts } from '../application/drafts.js';
import { Publishing } from '../application/publishing.js';
import { RecordLookup } from '../application/record-lookup.js';
import { ExportPresenter } from './export-presenter.js';
import { RecordPresenter } from './record-presenter.js';
import { WantedFormat } from './wanted-format.js';

@Controller('api/records')
export class DraftsController {
  constructor(
    private readonly db: Database,
    private readonly lookup: RecordLookup,
    private readonly drafts: Drafts,
    private readonly publishing: Publishing,
    private readonly presenter: RecordPresenter,
    private readonly exports: ExportPresenter,
  ) {}

  @Post()
  @Answers(201, 'Create a draft', RecordView)
  async create(
    @Who() caller: SignedIn,
    @JsonBody(AnyObject, (body) => (body === undefined ? {} : requireObject(body))) body: JsonObject,
  ): Promise<RecordView> {
    const { draft, parent } = await this.drafts.create(caller, body);
    return this.presenter.one(caller, draft, parent);
  }

  @Get(':id/draft')
  @Answers(200, 'Read a draft, with its findings', RecordView)
  @Header('vary', 'Accept')
  async read(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @WantedFormat() format: ExportFormat | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RecordView | string> {
    const { draft, parent } = await this.lookup.readableDraft(caller, id);
    return format
      ? this.exports.write(caller, draft, parent, format, reply)
      : this.presenter.one(caller, draft, parent);
  }

  @Put(':id/draft')
  @Answers(200, 'Save a draft and run its checks', RecordView)
  save(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @JsonBody(AnyObject) body: JsonObject,
    @IfMatch() precondition: Precondition,
  ): Promise<RecordView> {
    // One transaction, so that the findings in the answer are those of this very save.
    return this.db.transaction(async () => {
      const { draft, parent } = await this.drafts.save(caller, id, body, precondition);
      return this.presenter.one(caller, draft, parent);
    });
  }

  @Delete(':id/draft')
  @Answers(204, 'Discard a draft')
  async discard(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @IfMatch() precondition: Precondition,
  ): Promise<void> {
    await this.drafts.discard(caller, id, precondition);
  }

  @Post(':id/draft/actions/publish')
  @Answers(202, 'Publish a draft', RecordView)
  async publish(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @IfMatch() precondition: Precondition,
  ): Promise<RecordView> {
    const { record, parent } = await this.publishing.publishOwn(caller, id, precondition);
    return this.presenter.one(caller, record, parent);
  }
}
