import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { EXPORT_FORMATS, headTags, landingPage, prefersJsonLd, schemaOrgOf } from '#exports';
import { type Caller, ClientError, NotFound, Public, Settings, webPage, Who } from '#kernel';
import { RecordLookup } from '../application/record-lookup.js';
import { ExportPresenter } from './export-presenter.js';

@Controller('records/:id')
@ApiExcludeController()
export class RecordPageController {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly exports: ExportPresenter,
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
      const description = schemaOrgOf(...(await this.exports.described(caller, record, parent)));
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

  @Get('export/:format')
  @Public()
  async export(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('format') name: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const format = EXPORT_FORMATS.find((each) => each.name === name);
    if (!format)
      throw new NotFound(
        `There is no format "${name}". There are: ${EXPORT_FORMATS.map((each) => each.name).join(', ')}.`,
      );
    const { record, parent } = await this.lookup.readableVersion(caller, id);
    const text = await this.exports.write(caller, record, parent, format, reply);
    void reply.header(
      'content-disposition',
      `attachment; filename="${record.id}-${name}.${format.extension}"`,
    );
    return text;
  }
}
