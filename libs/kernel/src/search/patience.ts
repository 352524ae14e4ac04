import sql from 'sql-template-tag';
import { Rotation } from '../admission/rotation.js';
import type { Database } from '../database/database.js';
import { refusal } from './query.js';

const FIRST_TRY_MS = 300;
const PATIENCE_SECONDS = 10;
const QUERY_CANCELED = '57014';

const slowSearches = new Rotation(2);

/**
 * Runs the statements of a search. A user's query may have to read every row, so one that is not done at once starts
 * again among the slow ones, which take turns and leave the database to other work.
 */
export async function withinPatience<T>(db: Database, q: string, work: () => Promise<T>): Promise<T> {
  if (q === '') return work();
  const done =
    (await tryFor(db, FIRST_TRY_MS, work)) ??
    (await slowSearches.run(() => tryFor(db, PATIENCE_SECONDS * 1000, work)));
  if (done) return done.result;
  throw refusal(
    `This search takes more than the ${String(PATIENCE_SECONDS)} seconds that one may. Add a word that few hits have.`,
  );
}

/** Undefined if a statement took longer. */
async function tryFor<T>(
  db: Database,
  ms: number,
  work: () => Promise<T>,
): Promise<{ result: T } | undefined> {
  try {
    return await db.transaction(async () => {
      // Compiling a long condition takes longer than running it. And the planner does not know that to test a row's
      // words it must fetch them, so for a common word it would read the table and take 20 times as long.
      db.goAhead(
        db.query(
          sql`SELECT set_config('jit', 'off', true), set_config('enable_seqscan', 'off', true),
          set_config('statement_timeout', ${String(ms)}, true)`,
        ),
      );
      return { result: await work() };
    });
  } catch (error) {
    if ((error as { code?: unknown }).code !== QUERY_CANCELED) throw error;
    return undefined;
  }
}
