export {
  dateField,
  flagField,
  guarded,
  keywordField,
  noRange,
  numberField,
  uuidField,
} from './column-fields.js';
export { allOf, conditionOf, type Field, type Searchable, someOf, unknownField } from './conditions.js';
export { type Bucket, type Facet, FacetView, regrouped, topBuckets } from './facets.js';
export { Indexed, indexEntry, type Section } from './index-entry.js';
export { indexedField, indexedWords, isTitle, titleRank } from './indexed-fields.js';
export { documentField } from './known-fields.js';
export { parseQuery } from './parse-query.js';
export { withinPatience } from './patience.js';
export { contains, containsParts, hasTerm } from './plain-text.js';
export { isPlain, namesNoField, type Query, type Test, wantedTerms } from './query.js';
export { type IndexedEntity, SearchIndex } from './search-index.js';
export { type Span, spanOf, spanOfRange } from './spans.js';
export { fold, keywordOf } from './words.js';
