import { Column } from 'typeorm';
import { Indexed } from '#kernel';

const DERIVED = { select: false, insert: false, nullable: true } as const;

/** What lookups and facets read of a draft or record. Indexing fills these, and no entity holds them. */
export abstract class Searched extends Indexed {
  @Column({ ...DERIVED, type: 'text' }) doi?: string;
  @Column({ ...DERIVED, type: 'text' }) resourceType?: string;
  @Column({ ...DERIVED, type: 'text' }) statusOfAccess?: string;
  @Column({ ...DERIVED, type: 'boolean' }) hasOpenFiles?: boolean;
  /** Extensions, parted by slashes. */
  @Column({ ...DERIVED, type: 'text' }) fileTypes?: string;
  /** The span of the publication date, and its years as "first/last". */
  @Column({ ...DERIVED, type: 'float8' }) publishedFrom?: number;
  @Column({ ...DERIVED, type: 'float8' }) publishedTo?: number;
  @Column({ ...DERIVED, type: 'text' }) publishedYears?: string;
}
