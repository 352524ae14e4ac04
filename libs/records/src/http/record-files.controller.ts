import { Controller, Get, Param, Res, type StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { FileView } from '#contracts';
import { Answers, type Caller, denied, Public, Who } from '#kernel';
import { RecordLookup } from '../application/record-lookup.js';
import type { PublishedRecord } from '../domain/published-record.js';
import { FileListView, FilePresenter, FilePreviewView } from './file-presenter.js';

@Controller('api/records/:id')
@Public()
export class RecordFilesController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly presenter: FilePresenter,
  ) {}

  @Get('files')
  @Answers(200, "List a record's files", FileListView)
  async list(@Who() caller: Caller, @Param('id') id: string): Promise<FileListView> {
    return this.presenter.list(await this.withReadableFiles(caller, id));
  }

  @Get('files/:key')
  @Answers(200, "Read a file's entry", FileView)
  async read(@Who() caller: Caller, @Param('id') id: string, @Param('key') key: string): Promise<FileView> {
    return this.presenter.one(await this.withReadableFiles(caller, id), key);
  }

  @Get('files/:key/preview')
  @Answers(200, "Read a README, a table's first rows or an archive's listing", FilePreviewView)
  async preview(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('key') key: string,
  ): Promise<FilePreviewView> {
    return this.presenter.preview(await this.withReadableFiles(caller, id), key);
  }

  @Get('files/:key/content')
  @Answers(200, 'Download a file')
  async download(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('key') key: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    return this.presenter.download(await this.withReadableFiles(caller, id), key, reply);
  }

  @Get('files-archive')
  @Answers(200, "Download all of a record's files as a zip")
  async archive(@Who() caller: Caller, @Param('id') id: string): Promise<StreamableFile> {
    return this.presenter.archive(await this.withReadableFiles(caller, id));
  }

  private async withReadableFiles(caller: Caller, id: string): Promise<PublishedRecord> {
    const { record, parent } = await this.lookup.readableRecord(caller, id);
    if (record.filesOpenToPublic || (await this.lookup.rights(caller, parent)).readRestricted) return record;
    throw denied(caller, "This record's files are restricted.");
  }
}
