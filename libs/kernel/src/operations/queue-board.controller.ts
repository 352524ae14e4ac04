import { Controller, Get, Req, Res } from '@nestjs/common';
import { fastify, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { ClientError, messageOf, NotFound } from '../errors.js';
import { AdminOnly } from '../http/parameters.js';
import { Answers } from '../http/responses.js';
import { LaneQueues, unlessRedisIsSilent } from '../jobs/lane-queues.js';
import { Settings } from '../settings.js';

// The page has a <base> element and inline styles.
const POLICY =
  "default-src 'self';img-src 'self' data:;style-src 'self' 'unsafe-inline';object-src 'none';base-uri 'self';form-action 'self';frame-ancestors 'none'";

/**
 * bull-board lives in a Fastify that listens nowhere, so the only way to it is through these routes and their
 * guard. It only shows: jobs are changed in the outbox.
 */
@Controller('api/admin/queues')
@AdminOnly()
export class QueueBoardController {
  private board: Promise<FastifyInstance> | undefined;

  constructor(
    private readonly queues: LaneQueues,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Answers(200, "A page that shows Bull's queues")
  page(@Res() reply: FastifyReply): Promise<void> {
    return this.forward('/', reply);
  }

  @Get('*')
  @Answers(200, 'The files and data of that page')
  part(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const below = request.url.replace(/^(\/+[^/?]+){3}\/*/, '/');
    return this.forward(below, reply);
  }

  private async forward(url: string, reply: FastifyReply): Promise<void> {
    if (!this.settings.redisUrl) {
      throw new NotFound('There are no queues, since REDIS_URL is not set. /api/admin/jobs lists the jobs.');
    }
    const board = await (this.board ??= this.createBoard());
    const pings = [...this.queues.byLane.values()].map(({ client }) => client.ping());
    const answer = await unlessRedisIsSilent(Promise.all(pings).then(() => board.inject({ url }))).catch(
      (error: unknown) => {
        const message = `Redis is not available, so jobs wait; /api/admin/jobs lists them. (${messageOf(error)})`;
        throw new ClientError(503, message, [], { 'retry-after': '2' });
      },
    );
    if (answer.statusCode >= 400) {
      throw new ClientError(answer.statusCode, `The queue board answered: ${answer.statusMessage}.`);
    }
    await reply
      .status(answer.statusCode)
      .headers({
        'content-type': answer.headers['content-type'],
        'content-security-policy': POLICY,
        'cache-control': 'private, no-cache',
      })
      .send(answer.rawPayload);
  }

  private async createBoard(): Promise<FastifyInstance> {
    const [{ createBullBoard }, { BullAdapter }, { FastifyAdapter }] = await Promise.all([
      import('@bull-board/api'),
      import('@bull-board/api/bullAdapter'),
      import('@bull-board/fastify'),
    ]);
    const serverAdapter = new FastifyAdapter();
    serverAdapter.setBasePath(new URL(`${this.settings.apiUrl}/admin/queues`).pathname);
    createBullBoard({
      queues: [...this.queues.byLane.values()].map((queue) => new BullAdapter(queue, { readOnlyMode: true })),
      serverAdapter,
      options: { uiConfig: { boardTitle: 'Imprimatur' } },
    });
    const board = fastify();
    await board.register(serverAdapter.registerPlugin());
    return board;
  }
}
