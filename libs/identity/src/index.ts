import { Global, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PeopleQueries } from '#contracts';
import { Attempts } from './application/attempts.js';
import { ExternalSignIn } from './application/external-sign-in.js';
import { FirstAdministrator } from './application/first-administrator.js';
import { Invitations } from './application/invitations.js';
import { Links } from './application/links.js';
import { PasswordResets } from './application/password-resets.js';
import { People } from './application/people.js';
import { Sessions } from './application/sessions.js';
import { Tokens } from './application/tokens.js';
import { Users } from './application/users.js';
import { ExternalIdentity } from './domain/external-identity.js';
import { Link } from './domain/link.js';
import { SignInAttempts } from './domain/sign-in-attempt.js';
import { Token } from './domain/token.js';
import { User } from './domain/user.js';
import { AccountController } from './http/account.controller.js';
import { AdminUsersController } from './http/admin-users.controller.js';
import { AuthenticationGuard } from './http/authentication.guard.js';
import { InvitationsController } from './http/invitations.controller.js';
import { LinksController } from './http/links.controller.js';
import { OpenIdController } from './http/openid.controller.js';
import { SessionController } from './http/session.controller.js';
import { OpenIdProvider } from './infrastructure/openid-provider.js';

export { FirstAdministrator };
export const IDENTITY_ENTITIES = [User, Token, SignInAttempts, Link, ExternalIdentity];

@Global()
@Module({
  controllers: [
    AccountController,
    AdminUsersController,
    InvitationsController,
    LinksController,
    OpenIdController,
    SessionController,
  ],
  providers: [
    Attempts,
    ExternalSignIn,
    FirstAdministrator,
    Invitations,
    Links,
    OpenIdProvider,
    PasswordResets,
    Sessions,
    Tokens,
    Users,
    { provide: PeopleQueries, useClass: People },
    { provide: APP_GUARD, useClass: AuthenticationGuard },
  ],
  exports: [PeopleQueries],
})
export class IdentityModule {}
