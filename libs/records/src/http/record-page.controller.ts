import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { headTags, landingPage, prefersJsonLd, schemaOrgOf } from '#interchange';
import { type Caller, ClientError, Public, Settings, webPage, Who } from '#kernel';
import { type JsonObject } from '#rules';
import { RecordLookup } from '../application/record-lookup.js';

@Controller('records/:id')
@ApiExcludeController()
export class RecordPageController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Public()
  async show(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Headers('accept') accept: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    void reply.header('vary', 'Accept');
    if (prefersJsonLd(accept)) {
      const { headers, body } = landingPage(await this.describe(caller, id), accept);
      void reply.headers(headers);
      return body;
    }
    try {
      return await webPage(reply, headTags(await this.describe(caller, id)));
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      // The web app then says why, and offers to sign in.
      return webPage(reply.status(error.status));
    }
  }

  private async describe(caller: Caller, id: string): Promise<JsonObject> {
    const { record, parent } = await this.lookup.readableRecord(caller, id);
    return schemaOrgOf(record.documentFor(await this.lookup.rights(caller, parent)), {
      page: `${this.settings.publicUrl}/records/${id}`,
      files: `${this.settings.apiUrl}/records/${id}/files`,
    });
  }
}
