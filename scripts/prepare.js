import { existsSync } from 'node:fs';
import { COMPILER, buildIfStale } from './build.js';

// npm also runs this after `npm ci --omit=dev`, where an earlier build is all there can be.
if (existsSync(COMPILER) || !existsSync('dist')) buildIfStale();
