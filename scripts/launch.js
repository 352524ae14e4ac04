import { pathToFileURL } from 'node:url';
import { buildIfStale } from './build.js';
import { installIfStale } from './install.js';
import { inProject } from './project.js';

/** Sets the checkout up, then runs a program in this very process, so that signals reach it directly. */
export async function launch(program, ...firstArgs) {
  installIfStale();
  buildIfStale();
  process.argv.splice(1, 1, inProject(program), ...firstArgs);
  await import(pathToFileURL(inProject(program)).href);
}
