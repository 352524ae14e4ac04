import { type JsonObject, quote } from '#rules';
import { type Fields, filled } from './fields.js';

const RIGHTS = ['open', 'embargoed', 'restricted', 'closed'];

/** In these formats the metadata is always public. */
export function accessOf(metadata: Fields): JsonObject {
  const right = metadata.text('access_right')?.toLowerCase() ?? 'open';
  const until = metadata.text('embargo_date');
  const active = right === 'embargoed';
  if (!RIGHTS.includes(right))
    metadata.caveats.add(`Zenodo would refuse the access_right ${quote(right)}, which is read as restricted`);
  if (active && until === undefined) metadata.caveats.add('Zenodo would refuse an embargo without a date');
  return {
    record: 'public',
    files: right === 'open' ? 'public' : 'restricted',
    embargo: filled({ active, until }),
    status: right === 'open' || active ? right : 'restricted',
  };
}
