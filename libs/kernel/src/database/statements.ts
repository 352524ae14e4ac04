import type { Socket } from 'node:net';
import type { PoolClient, QueryConfig } from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { sha256 } from '../ids.js';

// The texts are few, since values are always bound.
const names = new Map<string, string>();

/** Under which each connection keeps the statement prepared. */
export function nameOf(text: string): string {
  let name = names.get(text);
  if (!name) names.set(text, (name = `imprimatur_${sha256(text).slice(0, 22)}`));
  return name;
}

/** Statements that are sent before the process next waits go out together, and PostgreSQL runs them in order. */
export function send(client: PoolClient, query: QueryConfig): Promise<{ command: string; rows: unknown[] }> {
  const socket = client.connection.stream as Socket;
  if (socket.writableCorked === 0) {
    socket.cork();
    process.nextTick(() => {
      socket.uncork();
    });
  }
  return client.query(query);
}

/** For reads that need nothing of each other, and so can share a round trip. It throws only when all have ended. */
export async function together<const T extends readonly unknown[]>(
  ...reads: T
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  const outcomes = await Promise.allSettled(reads);
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }) as { -readonly [K in keyof T]: Awaited<T[K]> };
}

/** `ANY` of a list whose length PostgreSQL cannot see. If it could, it would plan the statement anew for every call. */
export function anyOf(values: readonly string[], type: 'text' | 'uuid' = 'text'): Sql {
  const list = raw(`${type}[]`);
  return sql`ANY((SELECT ${values}::${list})::${list})`;
}
