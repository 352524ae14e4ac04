export { headTags, landingPage, prefersJsonLd } from './landing-page.js';
export { doubtAbout, nameOtherFormat } from './other-formats.js';
export { schemaOrgOf } from './schema-org.js';
export { describeNonJson, nameMetadataFormat, nameTextFormat, OtherFormat, startOf } from './text-formats.js';
