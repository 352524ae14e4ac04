import { randomUUID } from 'node:crypto';
import helmet from '@fastify/helmet';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { isObject } from '#rules';
import { Disk } from '../disk.js';
import { Invalid } from '../errors.js';
import type { Log } from '../log.js';
import type { Settings } from '../settings.js';
import { takeAccessToken } from './access-token.js';
import { discardBody } from './discard-body.js';
import { guardDisk } from './disk-guard.js';
import { ErrorFilter } from './error-filter.js';

// A file's key may be 255 characters of four bytes, each percent-encoded.
const MAX_PARAM_LENGTH = 4096;
/** A client that vanished in mid-upload would hold its bytes, and its share of the quota, for ever. */
const STALLED_AFTER_MS = 10 * 60_000;

/** Fastify with our HTTP conventions. */
export async function createHttpAdapter(log: Log, settings: Settings): Promise<FastifyAdapter> {
  const adapter = new FastifyAdapter({
    routerOptions: {
      ignoreTrailingSlash: true,
      ignoreDuplicateSlashes: true,
      maxParamLength: MAX_PARAM_LENGTH,
    },
    rewriteUrl: takeAccessToken,
    genReqId: () => randomUUID(),
    trustProxy: settings.trustedProxies,
    connectionTimeout: STALLED_AFTER_MS,
    frameworkErrors: (error: Error, _request: unknown, reply: FastifyReply) => {
      new ErrorFilter(log).send(error, reply);
    },
  });
  const fastify = adapter.getInstance<FastifyInstance>();

  // Each route reads its own body, as JSON or as a stream.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _payload, done) => {
    done(null);
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    // No route goes by it, and Fastify would refuse an empty or malformed one.
    delete request.headers['content-type'];
    void reply.header('x-request-id', request.id);
    log.within({ request_id: request.id }, () => {
      done(request.url.includes('%00') ? new Invalid('A URL may not hold a NUL character.') : undefined);
    });
  });
  const disk = new Disk(settings);
  fastify.addHook('onRequest', (request) => guardDisk(disk, request));
  fastify.addHook('preSerialization', (_request, reply, payload, done) => {
    if (isObject(payload) && typeof payload.revision_id === 'number') {
      void reply.header('etag', `"${String(payload.revision_id)}"`);
    }
    done(null, payload);
  });
  fastify.addHook('onSend', (request, _reply, payload, done) => {
    if (!request.raw.complete || request.raw.readableLength > 0) discardBody(request.raw);
    done(null, payload);
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    log.info('request', {
      request_id: request.id,
      method: request.method,
      // Without the query, which tells what someone looks for.
      path: request.url.split('?')[0],
      status: reply.statusCode,
      ms: Math.round(reply.elapsedTime),
    });
    done();
  });

  await fastify.register(helmet, {
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        imgSrc: ["'self'", 'data:'],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
    // TLS is the reverse proxy's business.
    strictTransportSecurity: false,
  });
  return adapter;
}
