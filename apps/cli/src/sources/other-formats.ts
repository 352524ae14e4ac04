import { isObject, type Json, type JsonObject } from '#rules';

const ZENODO_LEGACY =
  "this is Zenodo's legacy format, not an InvenioRDM record. " +
  'Fetch it with the header "Accept: application/vnd.inveniordm.v1+json", or give the search URL as the source';
const DATACITE =
  'this is DataCite JSON, not an InvenioRDM record. Use the JSON export of the repository that holds it, ' +
  'or fetch it from there with the header "Accept: application/vnd.inveniordm.v1+json"';

function isZenodoLegacy(document: JsonObject, metadata: JsonObject): boolean {
  const type = metadata.resource_type;
  if (isObject(type) && 'id' in type) return false;
  return (
    'conceptrecid' in document ||
    'upload_type' in metadata ||
    ('access_right' in metadata && isObject(type) && 'type' in type)
  );
}

/** Bare, or in the `data` and `attributes` wrappers of DataCite's REST API. */
function isDataCite(document: Json | undefined): boolean {
  if (!isObject(document)) return false;
  const { data } = document;
  return (
    (Array.isArray(document.titles) && ('publicationYear' in document || 'types' in document)) ||
    (typeof document.schemaVersion === 'string' && document.schemaVersion.includes('datacite')) ||
    (document.type === 'dois' && isObject(document.attributes)) ||
    isDataCite(document.attributes) ||
    isDataCite(Array.isArray(data) ? data[0] : data)
  );
}

/** Says what a document is, if it is one of those that people bring in place of a record. */
export function nameOtherFormat(document: JsonObject): string | undefined {
  const { metadata, status, message } = document;
  if (isObject(metadata)) return isZenodoLegacy(document, metadata) ? ZENODO_LEGACY : undefined;
  if (isDataCite(document)) return DATACITE;
  if (typeof status === 'number' && status >= 400 && typeof message === 'string') {
    return `this is a server's error response (${status}), not a record`;
  }
  return undefined;
}
