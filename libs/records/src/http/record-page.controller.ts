import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { headTags, landingPage, prefersJsonLd, schemaOrgOf } from '#interchange';
import { type Caller, ClientError, Public, Settings, webPage, Who } from '#kernel';
import { type JsonObject } from '#rules';
import { RecordLookup } from '../application/record-lookup.js';
import type { Parent } from '../domain/parent.js';
import type { PublishedRecord } from '../domain/published-record.js';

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
    try {
      const { record, parent } = await this.lookup.readableVersion(caller, id);
      if (record.id !== id) {
        void reply.status(302).header('location', `${this.settings.publicUrl}/records/${record.id}`);
        return '';
      }
      const description = await this.describe(caller, record, parent);
      if (!prefersJsonLd(accept)) return await webPage(reply, headTags(description));
      const { headers, body } = landingPage(description, accept);
      void reply.headers(headers);
      return body;
    } catch (error) {
      if (!(error instanceof ClientError) || prefersJsonLd(accept)) throw error;
      // The web app then says why, and offers to sign in.
      return webPage(reply.status(error.status));
    }
  }

  private async describe(caller: Caller, record: PublishedRecord, parent: Parent): Promise<JsonObject> {
    const { id } = record;
    return schemaOrgOf(record.documentFor(await this.lookup.rights(caller, parent)), {
      page: `${this.settings.publicUrl}/records/${id}`,
      files: `${this.settings.apiUrl}/records/${id}/files`,
    });
  }
}
