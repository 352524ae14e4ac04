import { type ClientError, Forbidden, Unauthenticated } from './errors.js';

/** Whoever asks; `id` is null for the public. */
export interface Caller {
  id: string | null;
  admin: boolean;
  /** Preferred first. */
  languages: readonly string[];
}

export interface SignedIn extends Caller {
  id: string;
  name: string;
}

export function denied(caller: Caller, message: string): ClientError {
  return caller.id === null ? new Unauthenticated() : new Forbidden(message);
}

/** Imprimatur itself, for what happens without anyone's saying so. */
export const SYSTEM: Caller = { id: null, admin: false, languages: [] };
