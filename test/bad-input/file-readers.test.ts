import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { stringify as toYaml } from 'yaml';
import { loadRuleFile } from '../../libs/sources/src/rule-file/load.js';
import { readEntries } from '../../libs/sources/src/files/entries.js';
import { damaged, SEED } from '../support/junk.js';
import { recordBody, requiring } from '../support/steps.js';

const folder = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const records = ['a', 'b', 'c'].map((id) => ({ id, ...recordBody() }));
const lines = records.map((record) => JSON.stringify(record)).join('\n');

test.each([
  ['JSON Lines', Buffer.from(lines)],
  ['UTF-16', Buffer.from(`\ufeff${lines}`, 'utf16le')],
  ['an array', Buffer.from(JSON.stringify(records, null, 2))],
  ['a search response', Buffer.from(JSON.stringify({ hits: { hits: records, total: 3 } }))],
  ['gzip', gzipSync(lines)],
])('damaged %s gives records and named faults, and no slip of our own', async (_, bytes) => {
  let faults = 0;
  const property = fc.asyncProperty(damaged(bytes), async (file) => {
    try {
      for await (const entries of readEntries(Readable.from([file]), { name: 'f', remark() {} })) {
        for (const { fault, record } of entries) {
          if (fault) faults++;
          else expect(record).toEqual(expect.any(Object));
        }
      }
    } catch (error) {
      expect(error.message).toMatch(/header|invalid|unexpected end|incorrect|compression/);
      faults++;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 200 });
  expect(faults).toBeGreaterThan(50);
});

test.each([
  ['rules.json', JSON.stringify(requiring('rights').params, null, 2)],
  ['rules.yaml', toYaml([requiring('rights')])],
])('a damaged %s gives errors with line numbers, or configs that compile', async (name, text) => {
  const path = join(folder, name);
  let refused = 0;
  const property = fc.asyncProperty(damaged(Buffer.from(text)), async (file) => {
    writeFileSync(path, file);
    const { configs, problems } = await loadRuleFile(path, { remark() {} });
    for (const { line } of problems) expect(line).toBeGreaterThan(0);
    if (problems.some(({ severity }) => severity === 'error')) refused++;
    else for (const { compile } of configs) compile();
  });
  await fc.assert(property, { seed: SEED, numRuns: 200 });
  expect(refused).toBeGreaterThan(50);
});
