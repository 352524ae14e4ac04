import { Controller, Param, Put, Req } from '@nestjs/common';
import { ApiBody } from '@nestjs/swagger';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { AnyObject, Answers, bearerToken, Public, readJson } from '#kernel';
import { BackgroundRuns } from '../background-runs.js';
import { RunTokens } from '../run-tokens.js';

@Controller('api/check-runs/:run/result')
export class CallbacksController {
  constructor(
    private readonly background: BackgroundRuns,
    private readonly tokens: RunTokens,
  ) {}

  @Put()
  @Public()
  @ApiBody({ schema: AnyObject })
  @Answers(
    200,
    "An outside service's answer, with the run's callback token as Bearer",
    Type.Object({ id: Type.String() }),
  )
  async answer(@Param('run') runId: string, @Req() request: FastifyRequest): Promise<{ id: string }> {
    const awaiting = await this.tokens.awaitingCallback(runId, bearerToken(request));
    await this.background.update(awaiting, (await readJson(request.raw)) ?? null);
    return { id: runId };
  }
}
