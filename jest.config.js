import { availableParallelism } from 'node:os';

// Jest runs CommonJS, so these ESM-only packages are compiled along with the source.
const esmPackages = [
  '@borewit',
  '@nestjs',
  '@tokenizer',
  'badge-maker',
  'content-disposition',
  'cookie',
  'edtf',
  'env-paths',
  'file-type',
  'is-safe-filename',
  'iso-639-3',
  'jose',
  'oauth4webapi',
  'openid-client',
  'path-to-regexp',
  'sql-template-tag',
  'strtok3',
  'token-types',
  'uint8array-extras',
];

const project = {
  transform: {
    '\\.[jt]s$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        },
        module: { type: 'commonjs' },
      },
    ],
  },
  transformIgnorePatterns: [`/node_modules/(?!(.*/node_modules/)?(${esmPackages.join('|')})/)`],
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  moduleNameMapper: {
    // It offers nothing to `require`.
    '^file-type$': '<rootDir>/node_modules/file-type/core.js',
    '^#([a-z]+)$': '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};

export default {
  testTimeout: 120_000,
  // Suites mostly wait for servers, so two fit on two cores. Each leaves memory behind, so workers are renewed.
  maxWorkers: Math.max(2, Math.min(availableParallelism() - 1, 6)),
  workerIdleMemoryLimit: '1GB',
  projects: [
    { ...project, displayName: 'unit', testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts'] },
    {
      ...project,
      displayName: 'workflows',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testEnvironment: '<rootDir>/test/support/environment.js',
      globalSetup: '<rootDir>/test/support/global-setup.ts',
      globalTeardown: '<rootDir>/test/support/global-teardown.ts',
    },
  ],
};
