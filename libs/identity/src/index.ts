import { Global, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PeopleQueries } from '#contracts';
import { FirstAdministrator } from './application/first-administrator.js';
import { People } from './application/people.js';
import { Sessions } from './application/sessions.js';
import { Tokens } from './application/tokens.js';
import { Users } from './application/users.js';
import { SignInAttempts } from './domain/sign-in-attempt.js';
import { Token } from './domain/token.js';
import { User } from './domain/user.js';
import { AccountController } from './http/account.controller.js';
import { AdminUsersController } from './http/admin-users.controller.js';
import { AuthenticationGuard } from './http/authentication.guard.js';
import { SessionController } from './http/session.controller.js';

export { FirstAdministrator };
export const IDENTITY_ENTITIES = [User, Token, SignInAttempts];

@Global()
@Module({
  controllers: [AccountController, AdminUsersController, SessionController],
  providers: [
    FirstAdministrator,
    Sessions,
    Tokens,
    Users,
    { provide: PeopleQueries, useClass: People },
    { provide: APP_GUARD, useClass: AuthenticationGuard },
  ],
  exports: [PeopleQueries],
})
export class IdentityModule {}
