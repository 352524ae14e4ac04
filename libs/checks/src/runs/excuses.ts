import type { Subject } from '../subjects/subject.js';
import type { Excuse } from './excuse.js';
import type { Run } from './run.js';

/** What runs need of `waivers`, which builds on them. */
export abstract class Excuses {
  /** What is forgiven of each of these runs, given the offences that are allowed for existing already. */
  abstract for(
    subject: Subject,
    runs: readonly Run[],
  ): Promise<(run: Run, existing: readonly string[]) => Excuse | null>;
}
