import { withSurroundings } from './process.js';

export function migrate(): Promise<void> {
  return withSurroundings((_, applied) => {
    process.stdout.write(
      applied.length > 0 ? `Applied: ${applied.join(', ')}\n` : 'The database is up to date.\n',
    );
  });
}
