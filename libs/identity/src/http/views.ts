import { type Static, Type } from '@sinclair/typebox';
import { ROLES } from '#contracts';
import { Nullable, OneOf, Timestamp } from '#kernel';
import type { Link } from '../domain/link.js';
import type { User } from '../domain/user.js';
import { csrfTokenFor } from './session-cookie.js';

export const UserView = Type.Object({ id: Type.String(), name: Type.String() }, { title: 'User' });
export type UserView = Static<typeof UserView>;

export const AccountView = Type.Object(
  {
    id: Type.String(),
    email: Type.String({ description: 'Empty if the sign-in provider gave none.' }),
    name: Type.String(),
    admin: Type.Boolean(),
    active: Type.Boolean(),
    is_email_verified: Type.Boolean({ description: 'False if only a manager has said whose address it is.' }),
    has_password: Type.Boolean(),
    created: Timestamp,
    quota_size: Nullable(Type.Integer({ description: 'In bytes. Null for no limit.' })),
    quota_used: Type.Optional(
      Type.Integer({ description: 'In bytes. Only in /api/me and for administrators.' }),
    ),
    token: Type.Optional(Type.String({ description: 'Only when the user is made.' })),
    csrf_token: Type.Optional(Type.String({ description: 'Only with a session cookie.' })),
  },
  { title: 'Account' },
);
export type AccountView = Static<typeof AccountView>;

export function presentAccount(user: User): AccountView {
  const { id, email, name, admin, active, passwordHash, created, quotaSize } = user;
  const quota_size = quotaSize === null ? null : Number(quotaSize);
  return {
    id,
    email: email ?? '',
    name,
    admin,
    active,
    is_email_verified: user.isEmailVerified,
    has_password: passwordHash !== null,
    created,
    quota_size,
  };
}

export function withUsage(account: AccountView, used: ReadonlyMap<string, number>): AccountView {
  return { ...account, quota_used: used.get(account.id) ?? 0 };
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

export const LinkView = Type.Object(
  {
    id: Type.String(),
    email: Type.String(),
    role: Nullable(OneOf(ROLES)),
    is_mailed: Type.Boolean(),
    created: Timestamp,
    expires_at: Timestamp,
    url: Type.Optional(Type.String({ description: 'Only when it is made, and only if it is not mailed.' })),
  },
  { title: 'Link' },
);
export type LinkView = Static<typeof LinkView>;

export function presentLink({ id, email, role, isMailed, created, expires }: Link, url?: string): LinkView {
  return { id, email, role, is_mailed: isMailed, created, expires_at: expires, url };
}
