export { CHECK_ENTITIES, ChecksModule } from './checks.module.js';
export { OVERSIGHT_ENTITIES, OversightModule } from './oversight.module.js';
