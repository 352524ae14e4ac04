import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import { Type } from '@sinclair/typebox';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { landingPage, schemaOrgOf } from '#exports';
import { Answers, Public, Settings } from '#kernel';
import { RunTokens } from '../run-tokens.js';

@Controller('api/check-runs/:run/landing-page')
export class LandingPageController {
  constructor(
    private readonly tokens: RunTokens,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Public()
  @ApiProduces('text/html', 'application/ld+json')
  @Answers(
    200,
    "The revision that a run judges, for the service that has the run's page token",
    Type.String(),
  )
  async show(
    @Param('run') runId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const { document } = await this.tokens.callShowing(runId, candidateTokens(request.headers.authorization));
    const jsonLd = schemaOrgOf(document, {
      // Not the record's own page, which may show another revision.
      page: `${this.settings.apiUrl}/check-runs/${runId}/landing-page`,
      files: `${this.settings.apiUrl}/records/${document.id as string}/files`,
    });
    const { headers, body } = landingPage(jsonLd, request.headers.accept);
    void reply.headers(headers);
    return body;
  }
}

/** After "Basic" the token may stand as it is, or be the user or the password of proper Basic credentials. */
function candidateTokens(authorization = ''): string[] {
  const [, scheme = '', token = ''] = /^(bearer|basic)\s+(\S+)$/i.exec(authorization) ?? [];
  const credentials =
    scheme.toLowerCase() === 'basic' ? Buffer.from(token, 'base64').toString().split(':', 2) : [];
  return [token, ...credentials];
}
