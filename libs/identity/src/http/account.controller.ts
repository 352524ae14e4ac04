import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  Answers,
  bearerToken,
  DtoBody,
  Forbidden,
  Public,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type SignedIn,
  TextField,
  Who,
} from '#kernel';
import { Sessions } from '../application/sessions.js';
import { Tokens } from '../application/tokens.js';
import { Users } from '../application/users.js';
import { csrfTokenFor, sessionCookie, sessionOf } from './session-cookie.js';
import { AccountView, presentAccount, TokenView, UserView } from './views.js';

class Credentials {
  @TextField({ max: 254 }) email!: string;
  @TextField({ max: 1000 }) password!: string;
}

class NewToken {
  @TextField({ max: 200, optional: true }) name?: string;
}

@Controller('api')
export class AccountController {
  constructor(
    private readonly users: Users,
    private readonly tokens: Tokens,
    private readonly sessions: Sessions,
    private readonly settings: Settings,
  ) {}

  @Post('session')
  @Public()
  @Answers(200, 'Sign in, for a session cookie', AccountView)
  async signIn(
    @DtoBody(Credentials) { email, password }: Credentials,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AccountView> {
    if (request.headers['sec-fetch-site'] === 'cross-site')
      throw new Forbidden('Another site may not sign you in.');
    const { user, secret } = await this.sessions.signIn(email, password, request.ip);
    void reply.header('set-cookie', sessionCookie(secret, this.settings));
    return { ...presentAccount(user), csrf_token: csrfTokenFor(secret) };
  }

  @Delete('session')
  @Answers(204, 'Sign out')
  async signOut(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    await this.sessions.signOut(sessionOf(request) ?? '');
    void reply.header('set-cookie', sessionCookie(null, this.settings));
  }

  @Get('me')
  @Answers(200, 'Read your account', AccountView)
  async me(@Who() caller: SignedIn, @Req() request: FastifyRequest): Promise<AccountView> {
    const session = bearerToken(request) === undefined ? sessionOf(request) : undefined;
    const account = presentAccount(await this.users.get(caller.id));
    return session === undefined ? account : { ...account, csrf_token: csrfTokenFor(session) };
  }

  @Get('users')
  @Answers(200, 'Search people by name', SearchOf(UserView))
  async searchUsers(@SearchParams() search: Search): Promise<SearchView<UserView>> {
    const { hits, total } = await this.users.searchNames(search);
    return search.answer(
      this.settings.publicUrl,
      hits.map(({ id, name }) => ({ id, name })),
      total,
    );
  }

  @Get('user/tokens')
  @Answers(200, 'List your tokens', SearchOf(TokenView))
  async listTokens(@Who() caller: SignedIn, @SearchParams() search: Search): Promise<SearchView<TokenView>> {
    const { hits, total } = await this.tokens.list(caller.id, search);
    return search.answer(
      this.settings.publicUrl,
      hits.map(({ id, name, created }) => ({ id, name, created })),
      total,
    );
  }

  @Post('user/tokens')
  @Answers(201, 'Make a token', TokenView)
  async createToken(
    @Who() caller: SignedIn,
    @DtoBody(NewToken) { name = 'Token' }: NewToken,
  ): Promise<TokenView> {
    const { token, secret } = await this.tokens.issue(caller.id, 'personal', name);
    return { id: token.id, name, created: token.created, token: secret };
  }

  @Delete('user/tokens/:id')
  @Answers(204, 'Revoke a token')
  async revokeToken(@Who() caller: SignedIn, @Param('id') id: string): Promise<void> {
    await this.tokens.revoke(caller.id, id);
  }
}
