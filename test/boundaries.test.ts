import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import config from '../.dependency-cruiser.cjs';

const projectRoot = join(__dirname, '..');
const MODULES = ['identity', 'communities', 'records', 'requests', 'checks', 'notifications'];
const CATALOGUE = 'libs/catalogue/src';
const TOPICS = ['configs', 'runs', 'waivers', 'approvals', 'audits'];

const allowed = [
  ['libs/records/src', "import '#kernel'; import '#contracts'; import '#rules'; import './inner.js';"],
  ['libs/records/src', "import '@nestjs/common'; import 'typeorm'; import 'node:fs';"],
  ['libs/checks/src', "import '#catalogue';"],
  [
    'libs/checks/src/waivers',
    "import '../runs/inner.js'; import '../configs/inner.js'; import './inner.js';",
  ],
  [
    'libs/checks/src/waivers/http',
    "import '../inner.js'; import '../../runs/http/inner.js'; import 'fastify';",
  ],
  ['libs/contracts/src', "import '#kernel'; import '#rules';"],
  ['libs/kernel/src', "import '#rules';"],
  ['libs/rules/src', "import 'yaml';"],
  [CATALOGUE, "import '#rules'; import 'yaml'; import './index.js';"],
  ['apps/api/src', "import '#records'; import '#checks'; import '#postgres'; import '@nestjs/common';"],
  ['apps/cli/src', "import '#rules'; import '#catalogue'; await import('../../api/src/index.js');"],
];

const forbidden = [
  ...MODULES.flatMap((from) =>
    MODULES.filter((to) => to !== from).map((to) => [
      'modules-stay-apart',
      `libs/${from}/src`,
      `import '#${to}';`,
    ]),
  ),
  ['modules-stay-apart', 'libs/records/src', "import type { Shape } from '#requests';"],
  ['modules-stay-apart', 'libs/records/src', "await import('../../requests/src/inner.js');"],
  ['only-checks-runs-checks', 'libs/records/src', "import '#catalogue';"],
  ['topics-depend-one-way', 'libs/checks/src/configs', "import '../runs/inner.js';"],
  ['topics-depend-one-way', 'libs/checks/src/runs', "import type { Shape } from '../waivers/inner.js';"],
  ['topics-depend-one-way', 'libs/checks/src/waivers', "import '../approvals/inner.js';"],
  ['topics-depend-one-way', 'libs/checks/src/waivers/http', "import '../../audits/inner.js';"],
  ['topics-depend-one-way', 'libs/checks/src/audits', "import '../inner.js';"],
  ['topics-are-listed', 'libs/checks/src/novelties', "import '#kernel';"],
  ['only-http-knows-http', 'libs/checks/src/waivers', "import './http/inner.js';"],
  ['only-http-knows-http', 'libs/records/src/domain', "import 'fastify';"],
  ['built-in-checks-stand-apart', `${CATALOGUE}/built-in`, "import './inner.js';"],
  ['interchange-knows-only-rules', 'libs/interchange/src', "import '#kernel';"],
  ['exports-know-no-server', 'libs/exports/src', "import '#kernel';"],
  ['inspection-stands-alone', 'libs/inspection/src', "import '#kernel';"],
  ['verdicts-know-no-server', 'libs/verdicts/src', "import '#contracts';"],
  ['curate-knows-no-server', 'libs/curate/src', "import '#contracts';"],
  ['sources-know-no-server', 'libs/sources/src', "import '#contracts';"],
  ['no-nest-or-database', 'libs/sources/src', "import 'pg';"],
  ['modules-stay-apart', 'libs/records/src', "import '#postgres';"],
  ['no-cycles', 'libs/identity/src/loop', "import './back.js';"],
  ['imports-resolve', 'libs/records/src', "import '#missing';"],
  ['no-built-or-test-code', 'libs/records/src', "import '../../../dist/libs/requests/src/index.js';"],
  ['contracts-know-no-module', 'libs/contracts/src', "import '#records';"],
  ['kernel-knows-only-rules', 'libs/kernel/src', "import '#contracts';"],
  ['rules-stand-alone', 'libs/rules/src', "import '#kernel';"],
  ['postgres-stands-alone', 'libs/postgres/src', "import '#kernel';"],
  ['pages-know-only-rules', 'apps/web/src', "import '#contracts';"],
  ['catalogue-knows-only-rules', CATALOGUE, "import '#kernel';"],
  ['catalogue-knows-only-rules', CATALOGUE, "import '../../checks/src/inner.js';"],
  ['libs-only-through-their-index', 'libs/records/src', "import '../../kernel/src/inner.js';"],
  ['libs-only-through-their-index', 'apps/api/src', "import '../../../libs/records/src/inner.js';"],
  ['libs-never-import-apps', 'libs/kernel/src', "import '../../../apps/api/src/index.js';"],
  ['rules-need-no-node', 'libs/rules/src', "import 'node:fs';"],
  ['no-nest-or-database', 'libs/rules/src', "import '@nestjs/common';"],
  ['no-nest-or-database', CATALOGUE, "import '@nestjs/common';"],
  ['no-nest-or-database', CATALOGUE, "import 'typeorm';"],
  ['no-nest-or-database', CATALOGUE, "import 'pg';"],
  ['cli-loads-the-server-lazily', 'apps/cli/src', "import '@nestjs/common';"],
  ['cli-loads-the-server-lazily', 'apps/cli/src', "import '../../api/src/index.js';"],
  ['cli-loads-the-server-lazily', 'apps/cli/src', "import '#checks';"],
];

let fixture;
const fileOf = new Map();

function write(path, text) {
  fs.mkdirSync(dirname(join(fixture, path)), { recursive: true });
  fs.writeFileSync(join(fixture, path), text);
}

function cruise(...options) {
  const program = join(projectRoot, 'node_modules/.bin/depcruise');
  const args = [
    program,
    'apps',
    'libs',
    '--config',
    join(projectRoot, '.dependency-cruiser.cjs'),
    ...options,
  ];
  return spawnSync(process.execPath, args, { cwd: fixture, encoding: 'utf8' });
}

let violations;
beforeAll(() => {
  fixture = fs.mkdtempSync(join(tmpdir(), 'imprimatur-boundaries-'));
  fs.copyFileSync(join(projectRoot, 'package.json'), join(fixture, 'package.json'));
  fs.symlinkSync(join(projectRoot, 'node_modules'), join(fixture, 'node_modules'));
  for (const lib of [...MODULES, 'kernel', 'contracts', 'rules', 'postgres']) {
    write(`libs/${lib}/src/index.ts`, 'export interface Shape {}');
    write(`libs/${lib}/src/inner.ts`, 'export {};');
    // With a build present, `#lib` must still lead to the sources.
    write(`dist/libs/${lib}/src/index.js`, 'export {};');
  }
  write(`${CATALOGUE}/index.ts`, 'export {};');
  write(`${CATALOGUE}/built-in/inner.ts`, 'export {};');
  for (const folder of TOPICS.flatMap((topic) => [topic, `${topic}/http`]))
    write(`libs/checks/src/${folder}/inner.ts`, 'export interface Shape {}');
  write('apps/api/src/index.ts', 'export {};');
  for (const [folder, code] of [...allowed, ...forbidden.map((row) => row.slice(1))]) {
    const name = `case-${fileOf.size}`;
    fileOf.set(folder + code, `${folder}/${name}.ts`);
    write(`${folder}/${name}.ts`, code);
    if (folder.endsWith('/loop')) write(`${folder}/back.ts`, `import './${name}.js';`);
  }
  const { stdout, stderr } = cruise('--output-type', 'json');
  if (!stdout) throw new Error(stderr);
  violations = JSON.parse(stdout).summary.violations;
});
afterAll(() => fs.rmSync(fixture, { recursive: true }));

function rulesBrokenBy(folder, code) {
  const file = fileOf.get(folder + code);
  return violations
    .filter(({ from, cycle = [] }) => from === file || cycle.some(({ name }) => name === file))
    .map(({ rule }) => rule.name);
}

test.each(allowed)('%s may say %s', (folder, code) => {
  expect(rulesBrokenBy(folder, code)).toEqual([]);
});

test.each(forbidden)('%s stops %s from saying %s', (rule, folder, code) => {
  expect(rulesBrokenBy(folder, code)).toContain(rule);
});

test('every rule has a case that breaks it', () => {
  expect(new Set(forbidden.map(([rule]) => rule))).toEqual(new Set(config.forbidden.map(({ name }) => name)));
});

test('a broken rule fails the command', () => {
  const { status, stdout } = cruise();
  expect(stdout).toContain('error modules-stay-apart');
  expect(status).toBeGreaterThan(0);
});
