import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { compileRules } from '#rules';
import { compare, count, FLAT, megabytes, milliseconds, under } from './support/report.js';
import { interleave, timed } from './support/sampling.js';
import { COMMAND } from './support/server.js';

const PARSE_LOOP = fileURLToPath(new URL('support/parse-loop.js', import.meta.url));
const MEMORY_HOOK = new URL('support/memory-at-exit.js', import.meta.url).href;
const FINDINGS_OR_NONE = [0, 1];

/** There must be one line for each record, in order, with the rules that it fails. */
async function verifyReport(input, verdicts, total) {
  let lines = 0;
  for await (const line of createInterface({ input })) {
    const failed = new Set(JSON.parse(line).diagnostics.map(({ rule_id }) => rule_id));
    assert.deepEqual([...failed], verdicts[lines++ % verdicts.length]);
  }
  assert.equal(lines, total);
}

export async function measure({ workspace, policy, records, quick }) {
  const [rules, source, report, memory] = ['rules.json', 'records.jsonl', 'report', 'memory'].map((name) =>
    join(workspace.folder, name),
  );
  const copies = quick ? 20 : 500;
  const total = copies * records.length;
  const copy = Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  const verdicts = records.map(compileRules(policy).failing);
  const command = ['check', '--rules', rules, '--format', 'jsonl'];
  await writeFile(rules, JSON.stringify(policy));
  await writeFile(source, Array(copies).fill(copy));

  const timeOf = async (script, args, options) => {
    const output = await open(report, 'w');
    try {
      return await timed(() => workspace.start(script, args, { ...options, stdout: output.fd }).ended());
    } finally {
      await output.close();
    }
  };
  const checkFile = async (options) => {
    const ms = await timeOf(COMMAND, [...command, source], { ...options, exitCodes: FINDINGS_OR_NONE });
    await verifyReport(createReadStream(report), verdicts, total);
    return ms;
  };
  const parseFile = async () => {
    const ms = await timeOf(PARSE_LOOP, [source]);
    assert.equal(Number(await readFile(report, 'utf8')), total);
    return ms;
  };
  const checkIntoPipe = async () => {
    const chunks = [];
    const ms = await timed(async () => {
      const { child, ended } = workspace.start(COMMAND, [...command, source], {
        exitCodes: FINDINGS_OR_NONE,
      });
      for await (const chunk of child.stdout) chunks.push(chunk);
      await ended();
    });
    await verifyReport(Readable.from(chunks), verdicts, total);
    return ms;
  };
  const sides = [() => checkFile({ execArgv: workspace.profiling }), checkIntoPipe, parseFile];
  const [ours, piped, loop] = await interleave(sides, {
    warmUp: 1,
    rounds: 5,
    seconds: quick ? 3 : 45,
  });

  const watched = { execArgv: ['--import', MEMORY_HOOK], env: { PEAK_MEMORY_FILE: memory } };
  const peakOf = (run) => run.then(async () => Number(await readFile(memory, 'utf8')));
  // Piped, since ten times the records would be a file of gigabytes.
  const checkPiped = (times) => {
    const options = { ...watched, stdin: 'pipe', exitCodes: FINDINGS_OR_NONE };
    const { child, ended } = workspace.start(COMMAND, [...command, '-'], options);
    const fed = pipeline(Array(times * copies).fill(copy), child.stdin);
    return Promise.all([fed, verifyReport(child.stdout, verdicts, times * total), ended()]);
  };
  const peaks = [await peakOf(checkFile(watched)), await peakOf(checkPiped(1)), await peakOf(checkPiped(10))];
  return [
    compare(`check of ${count(total)} records, beside parsing them`, ours, loop, milliseconds, {
      atMost: 0.8,
    }),
    compare('  with its output piped', piped, loop, milliseconds, { atMost: 0.8 }),
    under('  peak memory, at either size', Math.max(...peaks), 250e6, megabytes),
    compare(`  peak memory for ${count(10 * total)}, beside a tenth`, peaks[2], peaks[1], megabytes, FLAT),
  ];
}
