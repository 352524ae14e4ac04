import sql from 'sql-template-tag';
import { Rotation } from '../admission/rotation.js';
import type { Database } from '../database/database.js';
import { refusal } from './query.js';

const PATIENCE_SECONDS = 10;
const QUERY_CANCELED = '57014';

/** A query may have to read every row, so those that run at once leave most connections to other work. */
const searches = new Rotation(4);

/** Runs the statements of a search, each for a limited time if a user has written a part of it. */
export async function withinPatience<T>(db: Database, q: string, work: () => Promise<T>): Promise<T> {
  if (q === '') return work();
  try {
    return await searches.run(() =>
      db.transaction(() => {
        // Compiling a long condition takes longer than running it.
        const settings = sql`SELECT set_config('jit', 'off', true),
          set_config('statement_timeout', ${`${String(PATIENCE_SECONDS)}s`}, true)`;
        db.goAhead(db.query(settings));
        return work();
      }),
    );
  } catch (error) {
    if ((error as { code?: unknown }).code !== QUERY_CANCELED) throw error;
    throw refusal(
      `This search takes more than the ${String(PATIENCE_SECONDS)} seconds that one may. Add a word that few hits have.`,
    );
  }
}
