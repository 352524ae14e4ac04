import type { StoredResult } from './stored-result.js';

/** Why some or all of a run's errors do not block. */
export interface Excuse {
  /** Nothing of the run blocks. */
  complete: boolean;
  /** The indexes of the diagnostics that do not. */
  diagnostics: number[];
}

/** Null if no error of the result is made up wholly of `forgiven` offences. */
export function excuseFor(result: StoredResult | null, forgiven: ReadonlySet<string>): Excuse | null {
  if (!result || forgiven.size === 0) return null;
  const covered = (offences: string[]): boolean => offences.every((offence) => forgiven.has(offence));
  const errors = [...result.diagnostics.entries()].filter(([, { offences }]) => offences !== undefined);
  const diagnostics = errors.filter(([, { offences = [] }]) => covered(offences)).map(([index]) => index);
  if (diagnostics.length === 0) return null;
  return {
    complete: diagnostics.length === errors.length && covered(result.unlistedOffences ?? []),
    diagnostics,
  };
}
