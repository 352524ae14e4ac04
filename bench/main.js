import { cpus, loadavg, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers';
import { parseArgs } from 'node:util';
import { loadInputs } from './support/inputs.js';
import { overRuns, table } from './support/report.js';
import { Workspace } from './support/workspace.js';

const NAMES = [
  'rules',
  'check',
  'save',
  'save-50',
  'throughput',
  'audit',
  'scale',
  'creators',
  'files',
  'inspection',
  'neighbours',
];
const LIMIT_MINUTES = 15;
const USAGE = `npm run bench -- [--quick] [--runs N] [--profile FOLDER] [${NAMES.join(' | ')}]...`;

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: {
        quick: { type: 'boolean', default: false },
        runs: { type: 'string', default: '1' },
        profile: { type: 'string' },
      },
      allowPositionals: true,
    });
    const unknown = positionals.find((name) => !NAMES.includes(name));
    if (unknown) throw new Error(`There is no benchmark "${unknown}".`);
    if (!/^[1-9]\d*$/.test(values.runs)) throw new Error('--runs takes a whole number above 0.');
    return { ...values, runs: Number(values.runs), names: positionals.length > 0 ? positionals : NAMES };
  } catch (error) {
    console.error(`${error.message}\nUsage: ${USAGE}`);
    process.exit(2);
  }
}

const { quick, runs, profile, names } = readArguments();
const inputs = loadInputs();
const memory = (totalmem() / 2 ** 30).toFixed(0);
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, ${process.platform} ${process.arch}`);
console.log(`Node ${process.version}; load average at the start ${loadavg()[0].toFixed(1)}`);
console.log(`Inputs: ${inputs.description}`);
if (quick) console.log('Quick run: the sizes are too small to judge the targets by.');

let workspace;
let abandoned = false;
async function abandon(reason) {
  if (abandoned) return;
  abandoned = true;
  console.error(reason);
  await workspace?.close();
  process.exit(2);
}
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => abandon('Interrupted.'));

const measured = new Map(names.map((name) => [name, []]));
for (const name of Array(runs).fill(names).flat()) {
  const started = Date.now();
  const limit = setTimeout(abandon, LIMIT_MINUTES * 60_000, `${name} took over ${LIMIT_MINUTES} minutes.`);
  workspace = new Workspace(profile && resolve(profile, name));
  try {
    const { measure } = await import(`./${name}.js`);
    measured.get(name).push(await measure({ ...inputs, quick, workspace }));
    console.error(`${name}: ${Math.round((Date.now() - started) / 1000)} s`);
  } catch (error) {
    if (!abandoned) console.error(`${name} failed:`, error);
    process.exitCode = 2;
  } finally {
    limit.close();
    await workspace.close();
  }
  if (abandoned) break;
}
const lines = [...measured.values()].flatMap((tables) =>
  (tables[0] ?? []).map((_, row) => overRuns(tables.map((each) => each[row]))),
);
console.log(`\n${table(lines)}`);
if (lines.some(({ met }) => met === false)) process.exitCode ??= 1;
