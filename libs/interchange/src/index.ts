export { doubtAbout, recogniseOtherFormat } from './other-formats.js';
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
export type { Convertible } from './zenodo/convert.js';
export { loadConverter } from './zenodo/load-converter.js';
export { typesOf } from './media-types.js';
export { generalType, RESOURCE_TYPES } from './vocabularies/resource-types.js';
export { VOCABULARIES, type VocabularyEntry } from './vocabularies/vocabularies.js';
