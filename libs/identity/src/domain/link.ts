import { randomUUID } from 'node:crypto';
import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Role } from '#contracts';
import { newSecret, sha256 } from '#kernel';
import { User } from './user.js';

const HOURS_VALID = { invitation: 14 * 24, 'password-reset': 24 };

/** An invitation or a password reset. It is deleted when it is used. */
@Entity('links')
export class Link {
  @PrimaryColumn('uuid') id: string = randomUUID();
  @Column('text') purpose!: keyof typeof HOURS_VALID;
  @Index('links_hash', { unique: true }) @Column('text') hash!: string;
  @Column('text') email!: string;
  /** Whoever has it then reads that address's mail. */
  @Column('boolean') isMailed!: boolean;
  /** Whose password it resets. */
  @Index('links_user') @ForeignKey(() => User) @Column('bigint', { nullable: true }) userId: string | null =
    null;
  /** Null if someone asked for their own reset. */
  @ForeignKey(() => User) @Column('bigint', { nullable: true }) senderId: string | null = null;
  @Index('links_community') @Column('uuid', { nullable: true }) communityId: string | null = null;
  @Column('text', { nullable: true }) role: Role | null = null;
  @Column('timestamptz') created = new Date();
  @Column('timestamptz') expires!: Date;

  static make(facts: Pick<Link, 'purpose' | 'email' | 'isMailed'> & Partial<Link>): Link {
    const expires = new Date(Date.now() + HOURS_VALID[facts.purpose] * 3_600_000);
    return Object.assign(new Link(), facts, { expires });
  }

  /** Gives it a new secret, of which only the hash is kept. That stands after a `#`, so it reaches no log. */
  renew(publicUrl: string): string {
    const secret = newSecret();
    this.hash = sha256(secret);
    return `${publicUrl}/welcome#${secret}`;
  }
}
