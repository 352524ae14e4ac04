import type { Subject } from '../subjects/subject.js';
import type { Excuse } from './excuse.js';
import type { Run } from './run.js';

/** What is forgiven of each of these runs, given the offences that are allowed for existing already. */
export type Forgiving = (
  runs: readonly Run[],
) => Promise<(run: Run, existing: readonly string[]) => Excuse | null>;

/** What runs need of `waivers`, which builds on them. */
export abstract class Excuses {
  abstract for(subject: Subject): Promise<Forgiving>;
}
