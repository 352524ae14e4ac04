import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { User } from './user.js';

/** Who someone is to an OpenID provider. Their address there may change, or pass to another person. */
@Entity('external_identities')
@Index('external_identities_user', ['userId', 'issuer'], { unique: true })
export class ExternalIdentity {
  @PrimaryColumn('text') issuer!: string;
  @PrimaryColumn('text') subject!: string;
  @ForeignKey(() => User) @Column('bigint') userId!: string;
}
