// Rewrites docs/openapi.json, from which the pages get their types.
import { writeFileSync } from 'node:fs';
import { buildIfStale } from './build.js';
import { inProject } from './project.js';

buildIfStale();
const { describeWithoutServing } = await import('../dist/apps/api/src/application.js');
writeFileSync(inProject('docs/openapi.json'), `${JSON.stringify(await describeWithoutServing(), null, 2)}\n`);
