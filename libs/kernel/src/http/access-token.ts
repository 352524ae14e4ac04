import type { IncomingMessage } from 'node:http';

/**
 * Turns `?access_token=` into the header that says the same, and returns the URL without it. This comes before all
 * else that reads the URL, so the token is in no log and no link.
 */
export function takeAccessToken(request: IncomingMessage & { originalUrl?: string }): string {
  const { url = '/' } = request;
  const split = url.indexOf('?');
  // With & for ? it is in the path, which is logged.
  if (split < 0) return (request.originalUrl = url.replace(/(&access_token=)[^&]*/g, '$1hidden'));
  const query = new URLSearchParams(url.slice(split));
  const token = query.get('access_token');
  if (token === null) return url;
  if (token !== '') request.headers.authorization ??= `Bearer ${token}`;
  query.delete('access_token');
  // Fastify keeps what came here, and Nest quotes it in a 404.
  request.originalUrl = `${url.slice(0, split)}?${query.toString()}`;
  return request.originalUrl;
}
