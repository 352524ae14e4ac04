import { Controller, Delete, Get, Param, Post, Put, Req, Res, type StreamableFile } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { FileView } from '#contracts';
import { Answers, bodyChunks, JsonBody, Settings, type SignedIn, TooLarge, Who } from '#kernel';
import { DraftFiles } from '../application/draft-files.js';
import { RecordLookup } from '../application/record-lookup.js';
import type { Upload } from '../domain/draft.js';
import { wrongPartSize } from '../domain/parts.js';
import { FileListView, FilePresenter, FilePreviewView } from './file-presenter.js';
import { parseUploads, UploadsBody } from './uploads-body.js';

@Controller('api/records/:id/draft/files')
export class DraftFilesController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly files: DraftFiles,
    private readonly presenter: FilePresenter,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Answers(200, "List a draft's files", FileListView)
  async list(@Who() caller: SignedIn, @Param('id') id: string): Promise<FileListView> {
    return this.presenter.list((await this.lookup.readableDraft(caller, id)).draft);
  }

  @Post()
  @Answers(201, 'Start uploads', FileListView)
  async start(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @JsonBody(UploadsBody, parseUploads) uploads: Upload[],
  ): Promise<FileListView> {
    if (uploads.some(({ parts, expected }) => parts && (expected.size ?? 0) > this.settings.maxFileBytes))
      throw new TooLarge(this.sizeLimit);
    const draft = await this.files.start(caller, id, uploads);
    // The new ones come first, where programs that were given only those look for them.
    return this.presenter.list(draft, [
      ...draft.files.slice(-uploads.length),
      ...draft.files.slice(0, -uploads.length),
    ]);
  }

  @Get(':key')
  @Answers(200, "Read a draft file's entry", FileView)
  async read(@Who() caller: SignedIn, @Param('id') id: string, @Param('key') key: string): Promise<FileView> {
    return this.presenter.one((await this.lookup.readableDraft(caller, id)).draft, key);
  }

  @Put(':key/content')
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @Answers(200, "Upload a file's content", FileView)
  async upload(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('key') key: string,
    @Req() request: FastifyRequest,
  ): Promise<FileView> {
    const { maxFileBytes } = this.settings;
    const chunks = bodyChunks(request.raw, maxFileBytes, this.sizeLimit);
    const declared = Number(request.headers['content-length'] ?? 0);
    // One that is too large is refused as such when it is first read.
    const size = declared > maxFileBytes ? 0 : declared;
    return this.presenter.one(await this.files.upload(caller, id, key, { size, chunks }), key);
  }

  @Put(':key/content/:part')
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @Answers(200, 'Upload a part of a multipart transfer', FileView)
  async uploadPart(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('key') key: string,
    @Param('part') part: string,
    @Req() request: FastifyRequest,
  ): Promise<FileView> {
    const number = /^\d+$/.test(part) ? Number(part) : 0;
    const draft = await this.files.uploadPart(caller, id, key, number, (size) => {
      const wrongSize = wrongPartSize(key, number, size);
      if (Number(request.headers['content-length'] ?? size) !== size) throw wrongSize;
      return bodyChunks(request.raw, size, wrongSize.message);
    });
    return this.presenter.one(draft, key);
  }

  @Post(':key/commit')
  @Answers(200, 'Commit an upload and run the checks', FileView)
  async commit(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('key') key: string,
  ): Promise<FileView> {
    return this.presenter.one(await this.files.commit(caller, id, key), key);
  }

  @Get(':key/preview')
  @Answers(200, "Read a draft's README, a table's first rows or an archive's listing", FilePreviewView)
  async preview(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('key') key: string,
  ): Promise<FilePreviewView> {
    return this.presenter.preview((await this.lookup.readableDraft(caller, id)).draft, key);
  }

  @Get(':key/content')
  @Answers(200, "Download a draft's file")
  async download(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('key') key: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    return this.presenter.download((await this.lookup.readableDraft(caller, id)).draft, key, reply);
  }

  @Delete(':key')
  @Answers(204, "Delete a draft's file")
  async delete(@Who() caller: SignedIn, @Param('id') id: string, @Param('key') key: string): Promise<void> {
    await this.files.delete(caller, id, key);
  }

  private get sizeLimit(): string {
    return `A file may be at most ${String(this.settings.maxFileBytes)} bytes.`;
  }
}
