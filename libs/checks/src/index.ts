export { CHECK_ENTITIES, ChecksModule } from './checks.module.js';
