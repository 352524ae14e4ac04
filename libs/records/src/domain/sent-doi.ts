import { Entity, PrimaryColumn } from 'typeorm';

/** A DOI whose metadata may have reached DataCite. It is entered before the call, so none is left findable by a crash. */
@Entity('sent_dois')
export class SentDoi {
  @PrimaryColumn('text') doi!: string;
}
