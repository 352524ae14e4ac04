export { defaultDataDir } from './default-data-dir.js';
export { startEmbeddedPostgres, type EmbeddedPostgres } from './embedded-postgres.js';
