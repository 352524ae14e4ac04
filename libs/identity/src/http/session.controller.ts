import { Controller, Delete, Get, Post, Put, Req, Res } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  Answers,
  type Caller,
  Conflict,
  DtoBody,
  Invalid,
  Nullable,
  Public,
  Settings,
  type SignedIn,
  TextField,
  Unauthenticated,
  Who,
} from '#kernel';
import { ExternalSignIn } from '../application/external-sign-in.js';
import { type Session, Sessions } from '../application/sessions.js';
import { Users } from '../application/users.js';
import { cookieSessionOf, refuseOtherSites, sessionCookie, sessionOf } from './session-cookie.js';
import { AccountView, presentSignedIn } from './views.js';

class Credentials {
  @TextField({ max: 254, optional: true }) email?: string;
  @TextField({ max: 1000, optional: true }) password?: string;
  @TextField({ max: 1000, optional: true }) token?: string;
}

class PasswordChange {
  @TextField({ max: 1000, optional: true }) current_password?: string;
  @TextField({ min: 8, max: 1000 }) password!: string;
}

const SessionView = Type.Object({
  account: Nullable(AccountView),
  provider: Nullable(Type.String({ description: 'The host of the OpenID provider.' })),
  is_connected: Type.Boolean({ description: 'Whether the account has signed in through a provider.' }),
  sends_mail: Type.Boolean(),
  gives_dois: Type.Boolean({ description: 'Whether there is a DataCite account.' }),
});

@Controller('api')
export class SessionController {
  constructor(
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly external: ExternalSignIn,
    private readonly settings: Settings,
  ) {}

  @Get('session')
  @Public()
  @Answers(200, 'Who is signed in, if anyone, and how one can', SessionView)
  async read(@Who() { id }: Caller, @Req() request: FastifyRequest): Promise<Static<typeof SessionView>> {
    return {
      account: id === null ? null : presentSignedIn(await this.users.get(id), cookieSessionOf(request)),
      provider: this.settings.openId?.issuer.hostname ?? null,
      is_connected: id !== null && this.settings.openId !== undefined && (await this.external.knows(id)),
      sends_mail: this.settings.smtpUrl !== undefined,
      gives_dois: this.settings.dataCite !== undefined,
    };
  }

  @Post('session')
  @Public()
  @Answers(200, 'Sign in with e-mail and password, or with a token, for a session cookie', AccountView)
  async signIn(
    @DtoBody(Credentials) { email, password, token }: Credentials,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AccountView> {
    refuseOtherSites(request);
    if (token) return this.enter(await this.sessions.signInWithToken(token), reply);
    if (!email || !password)
      throw Invalid.field(email ? 'password' : 'email', 'Give an email and a password, or a token.');
    return this.enter(await this.sessions.signIn(email, password, request.ip), reply);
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

  @Put('me/password')
  @Answers(200, 'Set your password, which ends your other sessions', AccountView)
  async setPassword(
    @Who() caller: SignedIn,
    @DtoBody(PasswordChange) { current_password = '', password }: PasswordChange,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AccountView> {
    const { email, passwordHash } = await this.users.get(caller.id);
    if (email === null)
      throw new Conflict(
        'A password goes with an address, and your account has none. Ask an administrator to add one.',
      );
    if (passwordHash !== null) {
      await this.sessions.verify(email, current_password, request.ip).catch((error: unknown) => {
        throw error instanceof Unauthenticated
          ? Invalid.field('current_password', 'The current password is wrong.')
          : error;
      });
    }
    const user = await this.users.change(caller.id, { password }, 'themselves');
    return cookieSessionOf(request)
      ? this.enter(await this.sessions.begin(user), reply)
      : presentSignedIn(user, undefined);
  }

  private enter({ user, secret }: Session, reply: FastifyReply): AccountView {
    void reply.header('set-cookie', sessionCookie(secret, this.settings));
    return presentSignedIn(user, secret);
  }
}
