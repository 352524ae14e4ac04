import { Controller, Delete, Get, Param, Post, Put, Req, type StreamableFile } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { FileView } from '#contracts';
import {
  AnyObject,
  Answers,
  bodyChunks,
  Invalid,
  JsonBody,
  ObjectField,
  parseDto,
  Settings,
  type SignedIn,
  TextField,
  Who,
  WholeField,
} from '#kernel';
import type { Json, JsonObject } from '#rules';
import { DraftFiles } from '../application/draft-files.js';
import { RecordLookup } from '../application/record-lookup.js';
import { MAX_FILES, type Upload } from '../domain/draft.js';
import { FileListView, FilePresenter, FilePreviewView } from './file-presenter.js';

const MAX_METADATA_LENGTH = 10_000;

class NewUpload {
  @TextField({ max: 255 }) key!: string;
  @WholeField({ optional: true }) size?: number;
  @TextField({ max: 200, optional: true }) checksum?: string;
  @ObjectField({ optional: true }) metadata?: JsonObject;
}

const UploadsBody = Type.Array(
  Type.Object({
    key: Type.String(),
    size: Type.Optional(Type.Integer()),
    checksum: Type.Optional(Type.String()),
    metadata: Type.Optional(AnyObject),
  }),
);

function parseUploads(body: Json | undefined): Upload[] {
  if (!Array.isArray(body) || body.length === 0)
    throw new Invalid('The body must be a list such as [{"key": "data.csv"}].');
  if (body.length > MAX_FILES)
    throw Invalid.field('files', `A record may have at most ${String(MAX_FILES)} files.`);
  return body.map((item, index) => {
    const at = String(index);
    const { key, size, checksum, metadata = null } = parseDto(NewUpload, item, at);
    // Clients resolve "." and ".." in a link before they follow it.
    if (/^\.\.?$|\p{Cc}/u.test(key))
      throw Invalid.field(`${at}.key`, 'A key may not be "." or "..", or hold control characters.');
    if (JSON.stringify(metadata).length > MAX_METADATA_LENGTH) {
      throw Invalid.field(
        `${at}.metadata`,
        `A file's metadata may be at most ${String(MAX_METADATA_LENGTH)} characters long.`,
      );
    }
    return {
      key,
      metadata,
      expected: { size, checksum: checksum?.startsWith('md5:') ? checksum.toLowerCase() : undefined },
    };
  });
}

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
    const draft = await this.files.start(caller, id, uploads);
    return this.presenter.list(draft, draft.files.slice(-uploads.length));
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
    const chunks = bodyChunks(
      request.raw,
      maxFileBytes,
      `A file may be at most ${String(maxFileBytes)} bytes.`,
    );
    const declared = Number(request.headers['content-length'] ?? 0);
    // One that is too large is refused as such when it is first read.
    const size = declared > maxFileBytes ? 0 : declared;
    return this.presenter.one(await this.files.upload(caller, id, key, { size, chunks }), key);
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
  ): Promise<StreamableFile> {
    return this.presenter.download((await this.lookup.readableDraft(caller, id)).draft, key);
  }

  @Delete(':key')
  @Answers(204, "Delete a draft's file")
  async delete(@Who() caller: SignedIn, @Param('id') id: string, @Param('key') key: string): Promise<void> {
    await this.files.delete(caller, id, key);
  }
}
