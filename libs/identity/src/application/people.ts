import { Injectable } from '@nestjs/common';
import type { PeopleQueries, Person } from '#contracts';
import { containsParts, Database, isSerial, sql } from '#kernel';

@Injectable()
export class People implements PeopleQueries {
  constructor(private readonly db: Database) {}

  async administratorIds(): Promise<string[]> {
    return (await this.db.query<{ id: string }>(sql`SELECT id FROM users WHERE admin AND active`)).map(
      ({ id }) => id,
    );
  }

  async idsNamed(words: string): Promise<string[]> {
    const people = await this.db.query<{ id: string }>(
      sql`SELECT id FROM users WHERE ${containsParts(sql`name`, words)}`,
    );
    return people.map(({ id }) => id);
  }

  async quotaOf(id: string): Promise<number | null> {
    const [user] = await this.db.query<{ quota: number | null }>(
      sql`SELECT quota_size::float8 AS quota FROM users WHERE id = ${id}`,
    );
    return user?.quota ?? null;
  }

  async byIds(ids: readonly string[]): Promise<Map<string, Person>> {
    if (ids.length === 0) return new Map();
    const people = await this.db.query<Person>(
      sql`SELECT id, name, coalesce(email, '') AS email, admin, active FROM users WHERE id = ANY(${ids.filter(isSerial)})`,
    );
    return new Map(people.map((person) => [person.id, person]));
  }
}
