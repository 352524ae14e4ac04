export { abridged, MAX_EXPORTED_CHARACTERS } from './abridged.js';
export { citationOf, EXPORT_FORMATS, type ExportFormat } from './formats.js';
export { headTags, landingPage, prefersJsonLd } from './landing-page.js';
export { registrationOf } from './registration.js';
export { schemaOrgOf } from './schema-org.js';
