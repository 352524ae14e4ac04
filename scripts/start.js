import { launch } from './launch.js';

await launch('dist/apps/cli/src/main.js', 'serve');
