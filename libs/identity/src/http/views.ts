import { type Static, Type } from '@sinclair/typebox';
import { Timestamp } from '#kernel';
import type { User } from '../domain/user.js';
import { csrfTokenFor } from './session-cookie.js';

export const UserView = Type.Object({ id: Type.String(), name: Type.String() }, { title: 'User' });
export type UserView = Static<typeof UserView>;

export const AccountView = Type.Object(
  {
    id: Type.String(),
    email: Type.String(),
    name: Type.String(),
    admin: Type.Boolean(),
    active: Type.Boolean(),
    has_password: Type.Boolean(),
    created: Timestamp,
    token: Type.Optional(Type.String({ description: 'Only when the user is made.' })),
    csrf_token: Type.Optional(Type.String({ description: 'Only with a session cookie.' })),
  },
  { title: 'Account' },
);
export type AccountView = Static<typeof AccountView>;

export function presentAccount({ id, email, name, admin, active, passwordHash, created }: User): AccountView {
  return { id, email, name, admin, active, has_password: passwordHash !== null, created };
}

export function presentSignedIn(user: User, session: string | undefined): AccountView {
  return { ...presentAccount(user), csrf_token: session && csrfTokenFor(session) };
}

export const TokenView = Type.Object(
  {
    id: Type.String(),
    name: Type.String(),
    created: Timestamp,
    token: Type.Optional(Type.String({ description: 'Only when the token is made.' })),
  },
  { title: 'Token' },
);
export type TokenView = Static<typeof TokenView>;
