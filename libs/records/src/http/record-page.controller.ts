import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { landingPage, schemaOrgOf } from '#contracts';
import { type Caller, Public, Settings, Who } from '#kernel';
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
    const { record, parent } = await this.lookup.readableRecord(caller, id);
    const showsFiles = record.filesOpenToPublic || (await this.lookup.rights(caller, parent)).readRestricted;
    const jsonLd = schemaOrgOf(
      { ...record.document(), ...(!showsFiles && { files: {} }) },
      {
        page: `${this.settings.publicUrl}/records/${id}`,
        files: `${this.settings.apiUrl}/records/${id}/files`,
      },
    );
    const { headers, body } = landingPage(jsonLd, accept);
    void reply.headers(headers);
    return body;
  }
}
