import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ClientError, Gone, NoRoom, Unavailable } from '../errors.js';
import type { Log } from '../log.js';

const NETWORK_OUTAGE = /^E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN)$/;
// "Shutting down", "starting up", broken connections, "too many clients", a standby, and a transaction left idle.
const DATABASE_OUTAGE = /^(57P0\d|08\w{3}|53300|25006|25P03)$/;
// The system's two, and PostgreSQL's.
const DISK_FULL = /^(ENOSPC|EDQUOT|53100)$/;
const CONNECTION_LOST =
  /^(Connection terminated|Query runner already released|Client has encountered a connection error|timeout exceeded when trying to connect)/;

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
      .send({ status, message, errors, ...(error instanceof Gone && { tombstone: error.tombstone }) });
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
    if (NETWORK_OUTAGE.test(code) || DATABASE_OUTAGE.test(code) || CONNECTION_LOST.test(message))
      return new Unavailable('The database is not available. Try again shortly.');
    if (DISK_FULL.test(code)) return new NoRoom('The server has run out of disk space.');
    return new ClientError(500, `The server failed. Its log has the cause under request id ${requestId}.`);
  }
}
