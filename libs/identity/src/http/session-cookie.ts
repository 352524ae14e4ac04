import { parseCookie, stringifySetCookie } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { bearerToken, Forbidden, type Settings, sha256 } from '#kernel';
import { SESSION_SECONDS } from '../domain/token.js';

const NAME = 'imprimatur_session';

export function sessionOf(request: FastifyRequest): string | undefined {
  return parseCookie(request.headers.cookie ?? '')[NAME];
}

/** The session, unless a token speaks for the caller. */
export function cookieSessionOf(request: FastifyRequest): string | undefined {
  return bearerToken(request) === undefined ? sessionOf(request) : undefined;
}

/** Other sites can make a browser send the cookie, but cannot learn this. */
export function csrfTokenFor(session: string): string {
  return sha256(`csrf ${session}`);
}

/** For what begins a session, and so has no CSRF token yet. */
export function refuseOtherSites(request: FastifyRequest): void {
  if (request.headers['sec-fetch-site'] === 'cross-site')
    throw new Forbidden('Another site may not sign you in.');
}

/** A `Set-Cookie` value; null clears the cookie. */
export function sessionCookie(session: string | null, settings: Settings): string {
  return stringifySetCookie({
    name: NAME,
    value: session ?? '',
    maxAge: session === null ? 0 : SESSION_SECONDS,
    path: '/',
    httpOnly: true,
    sameSite: 'lax',
    secure: settings.publicUrl.startsWith('https:'),
  });
}
