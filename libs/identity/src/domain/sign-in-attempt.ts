import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Recent failed sign-ins, resets or invitations, for one account or one address. In the database, so that all API processes agree. */
@Entity('sign_in_attempts')
export class SignInAttempts {
  @PrimaryColumn('text') key!: string;
  @Column('integer') count!: number;
  @Column('timestamptz') expires!: Date;
}
