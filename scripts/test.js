import { launch } from './launch.js';

await launch('node_modules/jest/bin/jest.js');
