import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import {
  AUDIENCE,
  bearerToken,
  type CallerRequest,
  Forbidden,
  preferredLanguages,
  type SignedIn,
  Unauthenticated,
} from '#kernel';
import { Tokens } from '../application/tokens.js';
import type { User } from '../domain/user.js';
import { csrfTokenFor, sessionOf } from './session-cookie.js';

@Injectable()
export class AuthenticationGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly tokens: Tokens,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<CallerRequest>();
    const audience = this.reflector.getAllAndOverride<string | undefined>(AUDIENCE, [
      context.getHandler(),
      context.getClass(),
    ]);
    const languages = preferredLanguages(request.headers['accept-language']);
    const user = await this.identify(request, audience === 'public');
    if (!user) {
      if (audience !== 'public') throw new Unauthenticated();
      request.caller = { id: null, admin: false, languages };
      return true;
    }
    if (audience === 'admin' && !user.admin) throw new Forbidden('Only administrators may do this.');
    const caller: SignedIn = { id: user.id, name: user.name, admin: user.admin, languages };
    request.caller = caller;
    return true;
  }

  private async identify(request: CallerRequest, isPublic: boolean): Promise<User | undefined> {
    const bearer = bearerToken(request);
    if (bearer !== undefined) return this.tokens.holderOf(bearer, false);

    const session = sessionOf(request);
    if (session === undefined) return undefined;
    const user = await this.tokens.holderOf(session, true);
    const onlyReads = request.method === 'GET' || request.method === 'HEAD';
    if (!user || onlyReads || request.headers['x-csrf-token'] === csrfTokenFor(session)) return user;
    if (isPublic) return undefined;
    throw new Forbidden(
      'With a session cookie, send the "csrf_token" of /api/me as the X-CSRF-Token header.',
    );
  }
}
