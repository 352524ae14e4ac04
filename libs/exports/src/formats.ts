import type { JsonObject } from '#rules';
import { type RecordAddresses, schemaOrgOf } from './schema-org.js';
import { apaOf } from './apa.js';
import { bibtexOf } from './bibtex.js';
import { citedOf } from './cited.js';
import { cslOf } from './csl.js';
import { dataciteOf } from './datacite.js';

export interface ExportFormat {
  /** InvenioRDM's, as is the media type. */
  name: string;
  mediaType: string;
  /** What it is sent as, if not that. */
  sentAs?: string;
  extension: string;
  write: (record: JsonObject, addresses: RecordAddresses) => string;
}

export const citationOf: ExportFormat['write'] = (...given) => apaOf(citedOf(...given));

export const EXPORT_FORMATS: readonly ExportFormat[] = [
  {
    name: 'datacite-json',
    mediaType: 'application/vnd.datacite.datacite+json',
    extension: 'json',
    write: (...given) => JSON.stringify(dataciteOf(...given)),
  },
  {
    name: 'bibtex',
    mediaType: 'application/x-bibtex',
    extension: 'bib',
    write: (...given) => bibtexOf(citedOf(...given)),
  },
  {
    name: 'csl',
    mediaType: 'application/vnd.citationstyles.csl+json',
    extension: 'json',
    write: (...given) => JSON.stringify(cslOf(citedOf(...given))),
  },
  {
    name: 'json-ld',
    mediaType: 'application/ld+json',
    extension: 'json',
    write: (...given) => JSON.stringify(schemaOrgOf(...given)),
  },
  {
    name: 'citation',
    mediaType: 'text/x-bibliography',
    sentAs: 'text/plain',
    extension: 'txt',
    write: citationOf,
  },
];
