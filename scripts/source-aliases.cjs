const { readdirSync } = require('node:fs');
const { resolve } = require('node:path');

// package.json maps `#lib` to dist. dependency-cruiser must see the sources, and takes aliases in webpack's shape.
const libs = readdirSync('libs').map((lib) => [`#${lib}$`, resolve('libs', lib, 'src/index.ts')]);

module.exports = { resolve: { alias: Object.fromEntries(libs) } };
