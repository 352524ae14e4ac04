import createClient from 'openapi-fetch';
import type { components, paths } from './schema';

/** The API's named types, such as `Schema<'Record'>`. */
export type Schema<Name extends keyof components['schemas']> = components['schemas'][Name];

export class ApiError extends Error {
  constructor(
    /** 0 if the server could not be reached. */
    readonly status: number,
    message: string,
    readonly errors: Schema<'Error'>['errors'] = [],
    readonly tombstone?: Schema<'Tombstone'>,
  ) {
    super(message);
  }

  /** From the body of an error response, which a proxy may have replaced with something else. */
  static from(status: number, body: unknown): ApiError {
    const { message, errors, tombstone } = Object(body) as Partial<Schema<'Error'>>;
    return new ApiError(
      status,
      message ?? `The server answered with status ${String(status)}.`,
      errors,
      tombstone as Schema<'Tombstone'> | undefined,
    );
  }

  static unreachable(): ApiError {
    return new ApiError(0, 'The server cannot be reached. Check your connection and try again.');
  }
}

let csrfToken = '';

export function setCsrfToken(token = ''): void {
  csrfToken = token;
}

/** For a request that `api` cannot make, such as an upload with progress. */
export function sessionHeaders(): Record<string, string> {
  return { 'x-csrf-token': csrfToken };
}

export const api = createClient<paths>();

api.use({
  onRequest({ request }) {
    request.headers.set('x-csrf-token', csrfToken);
  },
  onError: (error) => (error instanceof TypeError ? ApiError.unreachable() : undefined),
});

/** The data of a call to `api`, or an `ApiError`. */
export async function ask<Data>(
  call: Promise<{ data?: Data; error?: unknown; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await call;
  if (!response.ok) throw ApiError.from(response.status, error);
  return data as Data;
}
