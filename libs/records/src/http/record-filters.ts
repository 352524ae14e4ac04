import { BOOLEAN_FILTER, SORTS_WITH_UPDATED, unsupportedFilters } from '#kernel';
import { ACCESS_STATUSES } from '../search/record-facets.js';

export const RECORD_FILTERS = {
  sort: SORTS_WITH_UPDATED,
  // InvenioRDM's pages send this. Nothing is shared here.
  shared_with_me: ['false', 'False', '0'],
  include_deleted: ['false', 'False', '0'],
  allversions: BOOLEAN_FILTER,
  resource_type: null,
  access_status: [...ACCESS_STATUSES.keys()],
  file_type: null,
  publication_date: null,
  ...unsupportedFilters(
    'subject',
    'language',
    'communities',
    'type',
    'subtype',
    'keywords',
    'access_right',
    'all_versions',
  ),
};
