import {
  createParamDecorator,
  type CustomDecorator,
  type ExecutionContext,
  SetMetadata,
} from '@nestjs/common';
import { ApiBody } from '@nestjs/swagger';
import type { TSchema } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { isObject, type Json, type JsonObject } from '#rules';
import type { Caller } from '../caller.js';
import { ClientError, Invalid } from '../errors.js';
import { BODY_LIMITS } from './body-limits.js';
import { type DtoClass, isSmallDto, orEmptyObject, parseDto } from './fields.js';
import { readJson } from './read-json.js';

export type CallerRequest = FastifyRequest & { caller: Caller };

export const AUDIENCE = 'imprimatur:audience';

/** Opens a route to callers without a token. Every other route needs one. */
export const Public = (): CustomDecorator => SetMetadata(AUDIENCE, 'public');
export const AdminOnly = (): CustomDecorator => SetMetadata(AUDIENCE, 'admin');

/** A handler's parameter that is read from the request, and its entries in the OpenAPI document. */
export function fromRequest(
  read: (request: CallerRequest, context: ExecutionContext) => unknown,
  ...docs: MethodDecorator[]
): ParameterDecorator {
  const describe: ParameterDecorator = (target, key = '') => {
    for (const doc of docs) doc(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {});
  };
  return createParamDecorator(
    (_: unknown, context: ExecutionContext) =>
      read(context.switchToHttp().getRequest<CallerRequest>(), context),
    [describe],
  )();
}

export const Who = (): ParameterDecorator => fromRequest((request) => request.caller);

/** A missing body counts as `{}`. Bodies are read only here, after the caller has been let in. */
export function DtoBody(dto: DtoClass): ParameterDecorator {
  const limits = isSmallDto(dto) ? BODY_LIMITS.small : BODY_LIMITS.form;
  return fromRequest(
    async (request) => {
      const body = await readJson(request.raw, limits);
      return parseDto(dto, body === undefined ? {} : body);
    },
    ApiBody({ type: dto, required: false }),
  );
}

/** A body that `parse` checks; `schema` only describes it. */
export function JsonBody(
  schema: TSchema,
  parse: (body: Json | undefined) => unknown = requireObject,
): ParameterDecorator {
  return fromRequest(async (request, context) => {
    const forAdministrators = Reflect.getMetadata(AUDIENCE, context.getClass()) === 'admin';
    return parse(await readJson(request.raw, forAdministrators ? BODY_LIMITS.batch : BODY_LIMITS.document));
  }, ApiBody({ schema }));
}

export function requireObject(given: Json | undefined): JsonObject {
  const body = orEmptyObject(given);
  if (!isObject(body)) throw new Invalid('The body must be a JSON object.');
  return body;
}

/** Throws 412 unless the caller's `If-Match`, if any, names this revision. */
export type Precondition = (revision: number) => void;

export function IfMatch(): ParameterDecorator {
  return fromRequest((request): Precondition => {
    const header = request.headers['if-match']?.trim() ?? '';
    const tags = header.split(',').map((tag) => tag.trim().replace(/^(W\/)?"(.*)"$/, '$2'));
    return (revision) => {
      if (header === '' || tags.includes('*') || tags.includes(String(revision))) return;
      throw new ClientError(
        412,
        `This has changed since you read it: it is now at revision ${String(revision)}.`,
      );
    };
  });
}

const MAX_LANGUAGES = 10;

export function preferredLanguages(header = ''): string[] {
  return header
    .split(',', MAX_LANGUAGES)
    .map((entry) => {
      const [tag = '', quality = '1'] = entry.split(/;\s*q=/);
      return { tag: tag.trim(), quality: Number(quality) };
    })
    .filter(({ tag, quality }) => tag !== '' && quality > 0)
    .sort((a, b) => b.quality - a.quality)
    .map(({ tag }) => tag);
}

export function bearerToken(request: FastifyRequest): string | undefined {
  return /^bearer\s+(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
}
