import { Controller, Get, Req, Res } from '@nestjs/common';
import { parseCookie, stringifySetCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Answers, type Caller, Log, messageOf, Public, QueryText, Settings, Who } from '#kernel';
import { ExternalSignIn, type Obstacle } from '../application/external-sign-in.js';
import { Sessions } from '../application/sessions.js';
import { type Claims, OpenIdProvider } from '../infrastructure/openid-provider.js';
import { cookieSessionOf, sessionCookie } from './session-cookie.js';

const COOKIE = 'imprimatur_errand';
const ERRAND_SECONDS = 30 * 60;

@Controller('api/session/oidc')
@Public()
export class OpenIdController {
  constructor(
    private readonly provider: OpenIdProvider,
    private readonly signIn: ExternalSignIn,
    private readonly sessions: Sessions,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  @Get()
  @Answers(302, 'Send the browser to the OpenID provider; it comes back to the page `from`')
  async begin(
    @QueryText('from') from: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const { issuer } = this.provider.client;
    try {
      const { url, errand } = await this.provider.begin();
      const kept = new URLSearchParams({ ...errand, from: from?.slice(0, 1000) ?? '/' }).toString();
      void reply.headers({
        location: url,
        'set-cookie': this.errandCookie(kept),
        'cache-control': 'no-store',
      });
    } catch (error) {
      this.turnBack(reply, 'provider', issuer, error);
    }
  }

  @Get('callback')
  @Answers(302, "Take the provider's answer, and begin a session")
  async finish(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const { issuer } = this.provider.client;
    const query = request.url.replace(/^[^?]*/, '');
    const {
      state,
      nonce,
      verifier,
      from = '',
    } = Object.fromEntries(new URLSearchParams(parseCookie(request.headers.cookie ?? '')[COOKIE]));
    const answer = new URLSearchParams(query);
    if (!state || !nonce || !verifier || answer.get('state') !== state) {
      this.turnBack(reply, 'expired');
      return;
    }
    void reply.headers({ 'set-cookie': this.errandCookie(''), 'cache-control': 'no-store' });
    let claims: Claims;
    try {
      claims = await this.provider.finish(query, { state, nonce, verifier });
    } catch (error) {
      this.turnBack(reply, answer.get('error') === 'access_denied' ? 'declined' : 'provider', issuer, error);
      return;
    }
    const user = await this.signIn.accountFor(
      claims,
      cookieSessionOf(request) === undefined ? null : caller.id,
    );
    if (typeof user === 'string') {
      this.turnBack(reply, user);
      return;
    }
    const { secret } = await this.sessions.begin(user);
    // Whatever `from` holds, it stays a path of this site.
    const page =
      URL.parse(`${this.settings.publicUrl}/${from.replace(/^[/\\]+/, '')}`)?.href ?? this.settings.publicUrl;
    void reply.headers({ location: page, 'set-cookie': sessionCookie(secret, this.settings) });
  }

  private turnBack(
    reply: FastifyReply,
    why: Obstacle | 'provider' | 'declined' | 'expired',
    issuer?: URL,
    error?: unknown,
  ): void {
    if (why === 'provider') {
      const { cause, error: code } = Object(error) as { cause?: unknown; error?: unknown };
      const detail = cause instanceof Error ? messageOf(cause) : code;
      this.log.warn('a sign-in with OpenID Connect failed', {
        issuer: issuer?.href,
        cause: messageOf(error),
        detail,
      });
    }
    void reply.header('location', `${this.settings.publicUrl}/sign-in?refused=${why}`);
  }

  private errandCookie(value: string): string {
    return stringifySetCookie({
      name: COOKIE,
      value,
      maxAge: value === '' ? 0 : ERRAND_SECONDS,
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: this.settings.publicUrl.startsWith('https:'),
    });
  }
}
