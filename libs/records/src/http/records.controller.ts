import { Controller, Get, Header, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { RecordView } from '#contracts';
import type { ExportFormat } from '#exports';
import {
  Answers,
  BOOLEAN_FILTER,
  type Caller,
  type PageInParts,
  Public,
  Search,
  SearchParams,
  type SignedIn,
  Who,
} from '#kernel';
import { RecordLookup } from '../application/record-lookup.js';
import { RecordSearch } from '../search/record-search.js';
import { ExportPresenter } from './export-presenter.js';
import { RECORD_FILTERS } from './record-filters.js';
import { RecordPresenter, RecordsView } from './record-presenter.js';
import { OnlyAsJson, WantedFormat } from './wanted-format.js';

@Controller('api')
export class RecordsController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly records: RecordSearch,
    private readonly presenter: RecordPresenter,
    private readonly exports: ExportPresenter,
  ) {}

  @Get('records')
  @Public()
  @OnlyAsJson()
  @Answers(200, 'Search published records', RecordsView)
  async search(
    @Who() caller: Caller,
    @SearchParams(RECORD_FILTERS) search: Search,
  ): Promise<PageInParts<RecordView>> {
    return this.presenter.page(caller, search, await this.records.all(caller, search));
  }

  @Get('communities/:id/records')
  @Public()
  @OnlyAsJson()
  @Answers(200, "Search a community's records", RecordsView)
  async searchCommunity(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams(RECORD_FILTERS) search: Search,
  ): Promise<PageInParts<RecordView>> {
    return this.presenter.page(caller, search, await this.records.inCommunity(caller, id, search));
  }

  @Get('user/records')
  @OnlyAsJson()
  @Answers(200, 'Search your drafts and records', RecordsView)
  async searchOwn(
    @Who() caller: SignedIn,
    @SearchParams({ ...RECORD_FILTERS, is_published: BOOLEAN_FILTER }) search: Search,
  ): Promise<PageInParts<RecordView>> {
    return this.presenter.page(caller, search, await this.records.own(caller, search));
  }

  @Get('records/:id')
  @Public()
  @Answers(
    200,
    "Read a published record; by its parent's id, the latest version that you may read",
    RecordView,
  )
  @Header('vary', 'Accept')
  async read(
    @Who() caller: Caller,
    @Param('id') id: string,
    @WantedFormat() format: ExportFormat | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RecordView | string> {
    const { record, parent } = await this.lookup.readableVersion(caller, id);
    return format
      ? this.exports.write(caller, record, parent, format, reply)
      : this.presenter.one(caller, record, parent);
  }
}
