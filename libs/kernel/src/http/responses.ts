import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import { type TNull, type TSchema, type TUnion, type TUnsafe, Type } from '@sinclair/typebox';
import type { JsonObject } from '#rules';

/** A route's summary, success code and response. A schema with a `title` is named in the OpenAPI document. */
export function Answers(status: number, summary: string, schema?: TSchema): MethodDecorator {
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: 'Done.', ...(schema && { schema }) }),
  );
}

export const AnyObject = Type.Unsafe<JsonObject>({ type: 'object', additionalProperties: true });
export const Timestamp = Type.Unsafe<Date>({ type: 'string', format: 'date-time' });

export function Nullable<T extends TSchema>(schema: T): TUnion<[T, TNull]> {
  return Type.Union<[T, TNull]>([schema, Type.Null()]);
}

export function OneOf<const T extends readonly string[]>(values: T): TUnsafe<T[number]> {
  return Type.Unsafe<T[number]>({ type: 'string', enum: values });
}

export const ErrorView = Type.Object(
  {
    status: Type.Integer(),
    message: Type.String(),
    errors: Type.Array(Type.Object({ field: Type.String(), messages: Type.Array(Type.String()) })),
    tombstone: Type.Optional(
      Type.Unsafe<JsonObject>({ ...AnyObject, description: 'With 410: why the record was taken down.' }),
    ),
  },
  { title: 'Error' },
);
