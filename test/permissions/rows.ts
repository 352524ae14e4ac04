import { readdirSync } from 'node:fs';
import type { Row } from './table.js';

export const ROWS: Row[] = readdirSync(__dirname)
  .filter((file) => file.endsWith('.rows.ts'))
  .flatMap((file) => jest.requireActual(`./${file}`).rows);
