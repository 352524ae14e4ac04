import { createRequire } from 'node:module';

/** Loads a package when it is first needed, so that a command that never needs it starts sooner. */
export const loadPackage: (name: string) => unknown = createRequire(import.meta.url);

export function once<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
