export { abridged, MAX_EXPORTED_CHARACTERS } from './abridged.js';
export { EXPORT_FORMATS, type ExportFormat } from './formats.js';
export { headTags, landingPage, prefersJsonLd } from './landing-page.js';
export { schemaOrgOf } from './schema-org.js';
