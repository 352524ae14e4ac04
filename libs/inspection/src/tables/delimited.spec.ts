import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { factsOf } from '../../../../test/support/inspecting.js';

const faultsOf = ({ tables: [table] }) =>
  table.faults.map(({ kind, row, column, count }) => `${kind} ${row}:${column ?? ''} x${count}`);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const many = (row, count = 200) => `${row}\n`.repeat(count);

test.each([
  ['semicolons with decimal commas', `a;b\n${many('1,5;2,5')}`],
  ['a byte-order mark', '\ufeffa,b\n1,2\n'],
  ['UTF-16', utf16('\ufeffa\tb\r\n1\t2\r\n')],
  ['UTF-16 without a mark', utf16('a,b\n1,2\n')],
  ['big-endian UTF-16', utf16('\ufeffa,b\n1,2\n').swap16()],
  ['mixed line ends', 'a,b\r\n1,2\n3,4\r5,6\r\n'],
  ['quoted line breaks', 'a,b\n"x\n\ny",2\r\n"say ""hi"", then go",4'],
  ['empty lines at the end', 'a,b\n1,2\n\n\n'],
  ['comments', '# Tides, "2020\n#\n# by the pier\na,b\n1,2\n# checked\n3,4\n'],
  ['a comment as wide as the table', '# Tides, 2020\na,b\n1,2\n'],
  ['a title', 'Tide readings\n\na,b\n1,2\n'],
  ['a title with a comma', 'Tides, spring\na,b,c\n1,2,3\n4,5,6\n', ['a', 'b', 'c']],
  ['a title that a spreadsheet has padded', 'Tide readings,\n,\na,b\n1,2\n'],
  ['notes of two cells', 'Site,Pier\nUnit,m\nBy,Jo\n\na,b,c,d\n1,2,3,4\n', ['a', 'b', 'c', 'd']],
  ["Excel's hint", 'sep=;\na;b\n1;2\n'],
  ['a header that starts with #', '#a,b\n1,2\n', ['#a', 'b']],
  ['a header of words that starts with #', '#,name\nx,Jo\ny,Al\n', ['#', 'name']],
  ['a space before quotes', 'a, b\n1, "x, y"\n2, "z"\n'],
  ['quotes escaped by a backslash', 'a,b\n"say \\"hi\\", then",2\n'],
  ['a stray quote between tabs', `a\tb\n${many('x\t1')}"5 inch\t2\n${many('x\t1')}`],
  ['bars', 'a|b\n1,5|2\n'],
  ['one column', 'a\n1\n\n2\n', ['a']],
  ['one column of decimal commas', 'a\n1,5\n2,5\n3\n', ['a']],
  ['one column of names', 'a\nDoe, Jo\nRoe, Al\nCher\n', ['a']],
  ['a start like a bitmap', 'BMI,age\n22,30\n', ['BMI', 'age']],
  ['a start like a program', 'MZ,n\n1,2\n', ['MZ', 'n']],
  ["an instrument's settings", 'Instrument,UV\nOperator,JD\nDate,2020-01-01\n\na,b\n200,0.1\n'],
  ["a logger's first line", 'TOA5,Pier,CR1000,123,OS1\na,b\nTS,m\n2020-01-01,1\n2020-01-02,2\n'],
  ['a block of comments', '/* DATA:\nCitation:\tDoe\n*/\na\tb\n1\t2\n'],
  ['a long preamble', `${many('Some note', 120)}a,b\n${many('1,2', 300)}`],
  ['a quoted word in a value', `a,b\n"Big" Jim,1\n${many('x,1')}"z",2\n`],
  ['no header, and equal words', 'seq1\tseq1\t100.0\nseq1\tseq2\t98.5\n', []],
  ['no header, and people', 'Jo Doe,1980-02-03,Main Street\nAl Roe,1975-01-01,High Street\n', []],
  ['no header, and phone numbers', 'Jo Doe,(030) 123 456\nAl Roe,+49 30 654\n', []],
  ['a matrix', '0,0,1\n1,0,0\n', []],
  ['no header, and equal values', 'pier,0,0,1.5\nquay,1,0,2\n', []],
  ['years as labels', 'site,2010,2011\npier,1,2\n', ['site', '2010', '2011']],
])('%s is no fault', async (_, content, labels = ['a', 'b']) => {
  const facts = await factsOf('t.csv', content);
  expect([faultsOf(facts), facts.tables[0].labels, facts.unread]).toEqual([[], labels, undefined]);
  expect(facts.encoding).not.toBe('other');
  expect(await factsOf('t.csv', content, 1)).toEqual(facts);
});

test.each([
  ['a,,c,\n1,2,3,4\n', ['blank-label 1:2 x2']],
  ['id,name,,,\nx,Al,red,big,no\ny,Bo,blue,small,yes\n', ['blank-label 1:3 x3']],
  ['site,10,10,20\na,1,2,3\n', ['duplicate-label 1:3 x1']],
  ['id,a,b\n#1,2\n#2,3,4\n', ['missing-cell 2:3 x1']],
  [`id,a,b\n1,"Big" Jim,3\n${many('2,x')}${many('3,y,1', 400)}9,"z",1\n`, ['missing-cell 3:3 x200']],
  [`a,b\n1,"x\n${many('2,y', 300_000)}3\n`, ['unclosed-quote 2:2 x1', 'missing-cell 300003:2 x1']],
  ['id,\n1,2\n', ['blank-label 1:2 x1']],
  ['a,b, a\n1,2,3\n', ['duplicate-label 1:3 x1']],
  ['a,b\n\n1,2\n , \n\n3,4\n,\n', ['blank-row 2: x4']],
  ['a,b,c\n1\n2\n', ['missing-cell 2:2 x2']],
  ['a,b\n1,2,3\n4,5,6\n', ['extra-cell 2:3 x2']],
  ['# note\nTitle\na,b,c\n"x\ny",2,3\n1,2\n1,2,3\n', ['missing-cell 5:3 x1']],
  [`a;b\n${many('1,5;2,5')}1,5;2,5;3\n`, ['extra-cell 202:3 x1']],
  [`a,b\n${many('1,2', 40_000)}${many('1', 213)}`, ['missing-cell 40002:2 x213']],
])('finds the faults of table %#', async (content, faults) => {
  expect(faultsOf(await factsOf('t.csv', content))).toEqual(faults);
});

test.each([1, 65_536])(
  'a quotation mark that is never closed hides no row, in chunks of %i',
  async (chunk) => {
    const facts = await factsOf('t.csv', 'a,b\n1,"x\n2,y\n3\n4,"z\nz"\n5,"', chunk);
    expect([faultsOf(facts).sort(), facts.unread]).toEqual([
      ['missing-cell 4:2 x1', 'unclosed-quote 2:2 x2'],
      undefined,
    ]);
  },
);

test('a row without end is not held for ever', async () => {
  const facts = await factsOf('t.csv', `a,b\n1,2\n3,"${'x'.repeat(9_000_000)}`, 1 << 20);
  expect(facts).toMatchObject({
    tables: [{ rows: 1 }],
    unread: expect.stringContaining('row 3 is longer than 8 MiB'),
  });
});

test.each([1, 7, 65_536])('names the first line that is not UTF-8, in chunks of %i', async (chunk) => {
  const content = Buffer.concat([Buffer.from('größe,水\n1,2\n'), Buffer.from('caf\xe9,3\n', 'latin1')]);
  expect(await factsOf('t.csv', content, chunk)).toMatchObject({
    encoding: 'other',
    foreignLine: 3,
    tables: [{ labels: ['größe', '水'] }],
  });
});

test('labels in another code page are not taken for the same', async () => {
  expect(faultsOf(await factsOf('t.csv', Buffer.from('\xe4\xe0,\xed\xe5\n1,2\n', 'latin1')))).toEqual([]);
});

const shared = resolve(__dirname, '../../../../../shared/tables');

(existsSync(shared) ? test : test.skip)(
  'agrees with Frictionless, but for a comment and a last empty line',
  async () => {
    const verdicts = readFileSync(resolve(shared, 'verdicts.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const differing = [];
    for (const { file, delimiter, utf8, faults } of verdicts) {
      const facts = await factsOf(file, readFileSync(resolve(shared, file)));
      const theirs = [...new Set(faults.map(({ rule }) => rule))].map((kind) => {
        const alike = faults.filter(({ rule }) => rule === kind);
        const count = new Set(alike.map(({ row, column }) => row ?? column)).size;
        return `${kind} ${alike[0].row ?? 1}:${alike[0].column ?? ''} x${count}`;
      });
      // That one is valid UTF-8, and Frictionless guesses otherwise.
      expect([file, facts.tables[0].delimiter, facts.encoding === 'utf-8']).toEqual([
        file,
        delimiter,
        utf8 || file === 'issue-825.csv',
      ]);
      if (String(theirs.sort()) !== String(faultsOf(facts).sort())) differing.push([file, faultsOf(facts)]);
    }
    expect(verdicts).toHaveLength(56);
    expect(differing).toEqual([['skip-blank-at-the-end.csv', []]]);
  },
);
