import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Service } from '#catalogue';

/** An outside service. Only administrators register one, so no config can make the server call an address of its choice. */
@Entity('check_services')
export class RegisteredService implements Service {
  @PrimaryColumn('text') name!: string;
  @Column('text') url!: string;
  /** Needed in clear to sign and to authenticate calls. Never returned. */
  @Column('text') secret!: string;
  @Column('timestamptz') created = new Date();
}
