import { recordBody } from '../support/steps.js';
import { community } from './communities.rows.js';
import { ADMINS, only, type Row, unique } from './table.js';

export const rows: Row[] = [
  [
    'POST /communities/:id/actions/import',
    only(ADMINS),
    community,
    () => ({ records: [{ id: unique(), ...recordBody() }] }),
  ],
];
