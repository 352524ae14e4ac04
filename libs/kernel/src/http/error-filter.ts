import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ClientError } from '../errors.js';
import type { Log } from '../log.js';

// Refused and broken connections, and PostgreSQL's "shutting down", "starting up" and "too many clients".
const DATABASE_OUTAGE = /^(ECONNREFUSED|ECONNRESET|EPIPE|57P0\d|08\w{3}|53300)$/;
const CONNECTION_LOST =
  /^(Connection terminated|Query runner already released|Client has encountered a connection error)/;

/** Gives every failure the one error shape. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    this.send(error, host.switchToHttp().getResponse<FastifyReply>());
  }

  send(error: unknown, reply: FastifyReply): void {
    const { status, message, errors, headers } = this.explain(error, reply.request.id);
    void reply
      .status(status)
      .headers(headers)
      .removeHeader('content-disposition')
      .type('application/json')
      .send({ status, message, errors });
  }

  private explain(error: unknown, requestId: string): ClientError {
    if (error instanceof ClientError) return error;
    const {
      statusCode,
      code = '',
      message = '',
    } = Object(error) as { statusCode?: number; code?: string; message?: string };
    const status = error instanceof HttpException ? error.getStatus() : statusCode;
    if (status !== undefined && status < 500) return new ClientError(status, message);
    this.log.error('request failed', error);
    if (DATABASE_OUTAGE.test(code) || CONNECTION_LOST.test(message)) {
      return new ClientError(503, 'The database is not available. Try again shortly.', [], {
        'retry-after': '2',
      });
    }
    if (code === 'ENOSPC') return new ClientError(507, 'The server has run out of disk space.');
    return new ClientError(500, `The server failed. Its log has the cause under request id ${requestId}.`);
  }
}
