import { Controller, Get, Param } from '@nestjs/common';
import { RecordView } from '#contracts';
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
import { RECORD_FILTERS } from './record-filters.js';
import { RecordPresenter, RecordsView } from './record-presenter.js';

@Controller('api')
export class RecordsController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly records: RecordSearch,
    private readonly presenter: RecordPresenter,
  ) {}

  @Get('records')
  @Public()
  @Answers(200, 'Search published records', RecordsView)
  async search(
    @Who() caller: Caller,
    @SearchParams(RECORD_FILTERS) search: Search,
  ): Promise<PageInParts<RecordView>> {
    return this.presenter.page(caller, search, await this.records.all(caller, search));
  }

  @Get('communities/:id/records')
  @Public()
  @Answers(200, "Search a community's records", RecordsView)
  async searchCommunity(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams(RECORD_FILTERS) search: Search,
  ): Promise<PageInParts<RecordView>> {
    return this.presenter.page(caller, search, await this.records.inCommunity(caller, id, search));
  }

  @Get('user/records')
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
  async read(@Who() caller: Caller, @Param('id') id: string): Promise<RecordView> {
    const { record, parent } = await this.lookup.readableVersion(caller, id);
    return this.presenter.one(caller, record, parent);
  }
}
