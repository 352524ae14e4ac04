export { headTags, landingPage, prefersJsonLd } from './landing-page.js';
export { doubtAbout, convertOrName } from './other-formats.js';
export { schemaOrgOf } from './schema-org.js';
export {
  describeNonJson,
  isCff,
  nameMetadataFormat,
  nameTextFormat,
  OtherFormat,
  SNIFFED_BYTES,
  startOf,
} from './text-formats.js';
export type { Conversion } from './zenodo/conversion.js';
export { convert } from './zenodo/convert.js';
