import { comparison, toJsonLines, workspace } from './command.js';
import { search, standIn } from './repository.js';

const { write, verdicts } = workspace();
const isMit = { id: 'mit', level: 'error', checks: [comparison('metadata.rights.0.id', '==', 'mit')] };
const rules = write('rules.json', [
  { check_id: 'metadata', params: { rules: [isMit] } },
  { check_id: 'file_formats', severity: 'error' },
]);
const legacy = (id, metadata = {}, files = [{ key: 'a.csv', size: 1 }]) => ({
  id,
  conceptrecid: '1',
  metadata: { publication_date: '2024', access_right: 'open', license: { id: 'mit-license' }, ...metadata },
  files,
});
const outcomes = ({ lines }) => lines.map(({ outcome }) => outcome);
const remarks = ({ stderr }) => stderr.split('\n').filter((line) => line.includes('converted'));

it('judges legacy records, with one remark that sums up what was left out', async () => {
  const source = write(
    'dump.jsonl',
    toJsonLines([
      legacy(2, { odd: 1 }),
      legacy(3, { odder: 1 }, [{ key: 'a.doc' }]),
      legacy(4, { access_right: 'restricted' }, []),
    ]),
  );
  const result = await verdicts(rules, [source]);
  expect(outcomes(result)).toEqual(['passed', 'failed', 'incomplete']);
  expect(remarks(result)).toEqual([
    expect.stringMatching(
      /^dump.jsonl: converted 3 records .*legacy.*Left out: metadata.odd, metadata.odder\./,
    ),
  ]);
});

it('keeps the remark short however much is left out', async () => {
  const input = toJsonLines(
    Array.from({ length: 100 }, (_, n) => legacy(n, { [`${n}${'x'.repeat(999)}`]: 1 })),
  );
  const { stderr } = await verdicts(rules, ['-'], { input });
  expect([stderr.includes('and more'), stderr.length < 2000]).toEqual([true, true]);
});

it('remarks once on all the pages of a search, without its token', async () => {
  const hits = Array.from({ length: 25 }, (_, n) => legacy(n));
  const { origin } = await standIn((url, response) => search(url, response, hits));
  const result = await verdicts(rules, [`${origin}/api/records?size=10&access_token=hush-hush-1234`]);
  expect([result.code, result.lines.length]).toEqual([0, 25]);
  expect(remarks(result)).toEqual([expect.stringContaining('converted 25 records')]);
  expect(result.stderr).not.toContain('hush');
});

it('reads a CFF that is named, piped or found, and passes over another .cff', async () => {
  const input = 'cff-version: 1.2.0\nlicense: MIT\n';
  write('tool/font.cff', Buffer.from([1, 0, 4, 2, 0, 1]));
  const result = await verdicts(rules, [write('tool/other.cff', input), '-', 'tool'], { input });
  expect([result.code, outcomes(result), remarks(result).length]).toEqual([0, Array(3).fill('passed'), 3]);
  expect(result.stderr).toContain('passed over 1 file');
});
