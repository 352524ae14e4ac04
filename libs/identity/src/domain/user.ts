import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

@Entity('users')
export class User {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  /** In lower case. Null if their sign-in provider vouched for none. */
  @Index('users_email', { unique: true }) @Column('text', { nullable: true }) email!: string | null;
  /** False if only a community's manager has said that it is theirs. Anyone can become one. */
  @Column('boolean', { default: true }) isEmailVerified = true;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) passwordHash: string | null = null;
  @Column('boolean') admin = false;
  @Column('boolean') active = true;
  /** In bytes. Null for no limit. */
  @Column('bigint', { nullable: true }) quotaSize: string | null = null;
  /** Only the first administrator is, until a start has got far enough to show one. */
  @Column('boolean', { default: false }) owedToken = false;
  @Column('timestamptz') created = new Date();

  static register(email: string | null, name: string, admin: boolean): User {
    return Object.assign(new User(), {
      email: email === null ? null : normaliseEmail(email),
      name: name.trim(),
      admin,
    });
  }
}

export function normaliseEmail(email: string): string {
  return email.trim().toLowerCase();
}

export function isEmail(text: string): boolean {
  return text.length <= 254 && /^[^\s@,;<>"]+@[^\s@,;<>"]+$/.test(text);
}
