import { Column, Entity, Index } from 'typeorm';
import type { Json } from '#rules';
import { Revision } from './revision.js';

// PostgreSQL refuses a search vector of more than 1 MB.
const MAX_SEARCHED_CHARACTERS = 100_000;

@Entity('records')
@Index('records_version', ['parentId', 'versionIndex'], { unique: true })
@Index('records_age', ['created', 'id'])
export class PublishedRecord extends Revision {
  readonly isDraft = false;

  /** The highest revision that it or a discarded edit has had, so that no ETag is ever used twice. */
  @Column('integer') lastRevision!: number;
  @Column('boolean') isPublic!: boolean;
  @Column('boolean') isLatest!: boolean;
  @Index('records_search', { type: 'gin' }) @Column('tsvector', { select: false }) search?: string;
  /** Ranks the hits. The whole text is stored apart from the row, and fetching it for each hit takes ten times as long. */
  @Column('tsvector', { select: false }) titleSearch?: string;
}

/** The words that find a record, beside its title. */
export function searchedText({ id, content }: Revision): string {
  const { description, ...metadata } = content.metadata;
  const words = [id];
  const collect = (value: Json | undefined): void => {
    if (typeof value === 'string') words.push(value);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(collect);
  };
  // The creators come last, since thousands of them would crowd out the rest.
  const { creators, contributors, ...short } = metadata;
  const abstract = typeof description === 'string' ? description.slice(0, MAX_SEARCHED_CHARACTERS / 2) : null;
  [content.pids, abstract, short, content.custom_fields, creators, contributors].forEach(collect);
  return words.join(' ').slice(0, MAX_SEARCHED_CHARACTERS);
}
