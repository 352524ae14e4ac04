import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

export function inProject(...segments) {
  return join(root, ...segments);
}

/** Runs a set-up step with its output on stderr, and ends this process if it fails. */
export function runStep(description, command, args) {
  console.error(`${description}…`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${description} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(status ?? 1);
}
