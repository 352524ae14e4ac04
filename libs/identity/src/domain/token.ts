import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { sha256 } from '#kernel';
import { User } from './user.js';

export const SESSION_SECONDS = 14 * 24 * 3600;

/** `configured` is the one from IMPRIMATUR_ADMIN_TOKEN; `session` travels in the pages' cookie. */
export type TokenKind = 'personal' | 'configured' | 'session';

@Entity('tokens')
export class Token {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Index('tokens_user') @ForeignKey(() => User) @Column('bigint') userId!: string;
  @Column('text') kind!: TokenKind;
  @Column('text') name!: string;
  @Index('tokens_hash', { unique: true }) @Column('text') hash!: string;
  /** The token that a session was begun with, and ends with. */
  @ForeignKey(() => Token, { onDelete: 'CASCADE' }) @Column('uuid', { nullable: true }) boughtWith:
    string | null = null;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz', { nullable: true }) expires: Date | null = null;

  static issue(userId: string, kind: TokenKind, name: string, secret: string): Token {
    const expires = kind === 'session' ? new Date(Date.now() + SESSION_SECONDS * 1000) : null;
    return Object.assign(new Token(), { userId, kind, name, hash: sha256(secret), expires });
  }
}
