import { Controller, Get, Header, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { RecordView } from '#contracts';
import type { ExportFormat } from '#exports';
import {
  Answers,
  type Caller,
  type PageInParts,
  Public,
  Search,
  SearchParams,
  Settings,
  type SignedIn,
  Who,
} from '#kernel';
import { DraftFiles } from '../application/draft-files.js';
import { RecordLookup } from '../application/record-lookup.js';
import { Versions } from '../application/versions.js';
import { RecordSearch } from '../search/record-search.js';
import { ExportPresenter } from './export-presenter.js';
import { FileListView, FilePresenter } from './file-presenter.js';
import { RECORD_FILTERS } from './record-filters.js';
import { RecordPresenter, RecordsView } from './record-presenter.js';
import { OnlyAsJson, WantedFormat } from './wanted-format.js';

@Controller('api/records/:id')
export class VersionsController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly versions: Versions,
    private readonly records: RecordSearch,
    private readonly files: DraftFiles,
    private readonly presenter: RecordPresenter,
    private readonly exports: ExportPresenter,
    private readonly filePresenter: FilePresenter,
    private readonly settings: Settings,
  ) {}

  @Post('draft')
  @Answers(201, 'Edit a published record', RecordView)
  async edit(@Who() caller: SignedIn, @Param('id') id: string): Promise<RecordView> {
    const { draft, parent } = await this.versions.edit(caller, id);
    return this.presenter.one(caller, draft, parent);
  }

  @Post('versions')
  @Answers(201, 'Start a new version', RecordView)
  async next(@Who() caller: SignedIn, @Param('id') id: string): Promise<RecordView> {
    const { draft, parent } = await this.versions.next(caller, id);
    return this.presenter.one(caller, draft, parent);
  }

  @Post('draft/actions/files-import')
  @Answers(200, "Give a new version the previous one's files", FileListView)
  async importFiles(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<FileListView> {
    const list = await this.filePresenter.list(await this.files.importPrevious(caller, id));
    if (this.settings.followsInvenioCodes) void reply.status(201);
    return list;
  }

  @Get('versions')
  @Public()
  @OnlyAsJson()
  @Answers(200, "Search a record's published versions", RecordsView)
  async list(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams(RECORD_FILTERS) search: Search,
  ): Promise<PageInParts<RecordView>> {
    const parent = await this.lookup.readableParent(caller, id);
    const rights = await this.lookup.rights(caller, parent);
    return this.presenter.page(
      caller,
      search,
      await this.records.versions(caller, parent.id, rights, search),
    );
  }

  @Get('versions/latest')
  @Public()
  @Answers(200, 'Read the latest version that you may read', RecordView)
  @Header('vary', 'Accept')
  async latest(
    @Who() caller: Caller,
    @Param('id') id: string,
    @WantedFormat() format: ExportFormat | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RecordView | string> {
    const { record, parent } = await this.lookup.readableLatest(caller, id);
    return format
      ? this.exports.write(caller, record, parent, format, reply)
      : this.presenter.one(caller, record, parent);
  }
}
