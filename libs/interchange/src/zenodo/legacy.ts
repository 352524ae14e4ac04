import { type JsonObject, valueAt } from '#rules';
import { contentOf } from './content.js';
import { type Conversion, conversionOf } from './conversion.js';
import { Fields, filled } from './fields.js';
import { filesOf } from './files.js';
import { pidsOf } from './identifiers.js';

// prettier-ignore
const NOT_CONTENT = [
  'doi_url', 'modified', 'owner', 'owners', 'recid', 'record_id', 'record_url', 'revision', 'state', 'stats',
  'status', 'submitted', 'swh', 'title', 'updated',
];

const LOSSY =
  'The format has only the first licence, language and affiliation, and no publisher, subjects from a vocabulary or ' +
  'funders without an award. Zenodo gives all of them for "Accept: application/vnd.inveniordm.v1+json", which a URL as the source asks for';

/** A record or a deposit of Zenodo's legacy API, or the body that is sent to make a deposit. */
export function fromLegacy(legacy: JsonObject): Conversion {
  const document = new Fields(legacy);
  const hasRecordType = valueAt(legacy, 'metadata.resource_type.type') !== undefined;
  const isServed = hasRecordType || 'conceptrecid' in legacy;
  const isDeposit = !isServed || valueAt(legacy, 'metadata.upload_type') !== undefined;
  if (!isDeposit) document.caveats.add(LOSSY);
  document.ignore(...NOT_CONTENT);

  const content = contentOf(document.object('metadata'), isServed);
  const doi = document.text('doi');
  const isOpen = content.access.files === 'public';
  const files = filesOf(document, isServed, isOpen);
  const sections = {
    id: document.text('id') ?? document.text('recid') ?? document.text('record_id'),
    created: document.text('created'),
    updated: document.text('updated') ?? document.text('modified'),
    links: document.raw('links'),
    parent: filled({ id: document.text('conceptrecid'), pids: pidsOf(document.text('conceptdoi')) }),
    ...content,
    pids: content.pids ?? pidsOf(doi),
    access: files?.enabled === false ? { ...content.access, status: 'metadata-only' } : content.access,
    files,
  };
  return conversionOf(isDeposit ? "Zenodo's deposit format" : "Zenodo's legacy format", sections, document);
}
