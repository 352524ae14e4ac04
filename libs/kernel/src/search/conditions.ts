import sql, { join, type Sql } from 'sql-template-tag';
import { type Query, refusal, type Term, type Test } from './query.js';

/** What a test means for one field, in SQL. It throws if the field cannot be tested so. */
export type Field = (test: Test, name: string) => Sql | Promise<Sql>;

/** What one caller can ask of one kind of thing. */
export interface Searchable {
  words: (term: Term) => Sql;
  field: (name: string) => Field | undefined;
}

export function allOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql`(${join(conditions, ' AND ')})`;
}

export function someOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`false` : sql`(${join(conditions, ' OR ')})`;
}

export function unknownField(name: string, hint = ''): Error {
  return refusal(`There is no field "${name}" to search.${hint}`);
}

export async function conditionOf(query: Query, searchable: Searchable): Promise<Sql> {
  if (query.kind === 'words') return searchable.words(query.term);
  // A value that is not there fails the test, and so passes its negation.
  if (query.kind === 'not') return sql`((${await conditionOf(query.part, searchable)}) IS NOT TRUE)`;
  if (query.kind === 'field') {
    const field = searchable.field(query.name);
    if (!field) throw unknownField(query.name);
    return field(query.test, query.name);
  }
  const parts: Sql[] = [];
  for (const part of query.parts) parts.push(await conditionOf(part, searchable));
  return query.kind === 'all' ? allOf(parts) : someOf(parts);
}
