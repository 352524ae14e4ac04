import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { mkdir, rm, stat, writeFile } from 'node:fs/promises';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { ZipFile } from 'yazl';
import { EVERYTHING, Inspectors } from '#inspection';
import { changingBody, openEdits, SMALLEST_RECORD } from './support/drafts.js';
import { compare, count, FLAT, megabytes, milliseconds, under } from './support/report.js';
import { interleave, median, percentile, timed } from './support/sampling.js';
import { COMMAND, startServer } from './support/server.js';

const PARSE_TABLE = fileURLToPath(new URL('support/parse-table.js', import.meta.url));
const TABLES = { check_id: 'tables', severity: 'error' };

const rowOf = (n) =>
  `${n},2024-05-${10 + (n % 19)}T${10 + (n % 13)}:00:00Z,station-${n % 97},${(n % 1013) / 7},${n % 31}.5,${n % 5 ? 'ok' : '"checked, twice"'}\n`;
const BLOCK = Array.from({ length: 14_500 }, (_, n) => rowOf(n)).join('');

/** Its last row is short, which shows that a reader got that far. Tables of one size would be hashed, as possible copies. */
async function writeTable(path, bytes, number) {
  const blocks = Math.ceil(bytes / BLOCK.length);
  await writeFile(path, [
    'id,time,station,level,salt,note\n',
    ...Array(blocks).fill(BLOCK),
    `${'x'.repeat(number + 1)}\n`,
  ]);
  return blocks * 14_500 + 2;
}

/** The peak resident memory of a process and its children together. It needs Linux. */
async function peakOf({ pid }, ended) {
  const read = (id, file) => {
    try {
      return readFileSync(`/proc/${id}/${file}`, 'utf8');
    } catch {
      // It has just ended.
      return '';
    }
  };
  const sizeOf = (id) => 1024 * (/VmRSS:\s*(\d+)/.exec(read(id, 'status'))?.[1] ?? 0);
  const family = () => [pid, ...read(pid, `task/${pid}/children`).split(' ').filter(Boolean)];
  let peak = 0;
  const sampler = setInterval(
    () =>
      (peak = Math.max(
        peak,
        family().reduce((sum, id) => sum + sizeOf(id), 0),
      )),
    20,
  );
  await ended.finally(() => clearInterval(sampler));
  return peak;
}

/** The processor time of the children that have ended. Linux counts it in hundredths of a second. */
function childrenMs() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return 10 * (Number(fields[13]) + Number(fields[14]));
}

/** The two cores of a virtual machine may share one of the processor's, so the parser shows what a second is worth. */
async function onCores({ paths, rows }, parse, seconds) {
  const cores = availableParallelism();
  const busy = [];
  const inspectAll = async (inspectors) => {
    const inspectOne = async (path) => {
      const { tables } = await inspectors.inspect(
        't.csv',
        { path, size: (await stat(path)).size },
        EVERYTHING,
      );
      assert.equal(tables[0].faults[0].row, rows);
    };
    const before = childrenMs();
    const ms = await timed(() => Promise.all(paths.map(inspectOne)).finally(() => inspectors.close()));
    await sleep(200);
    if (inspectors.processes > 1) busy.push((childrenMs() - before) / ms);
    return ms;
  };
  const shares = Array.from({ length: cores }, (_, core) => paths.filter((_, at) => at % cores === core));
  const [all, one, parserOnAll, parserOnOne] = await interleave(
    [
      () => inspectAll(Inspectors.ofMachine()),
      () => inspectAll(new Inspectors(1)),
      () => timed(() => Promise.all(shares.map((share) => parse({ paths: share, rows })))),
      () => timed(() => parse({ paths, rows })),
    ],
    { warmUp: 1, rounds: 3, seconds },
  );
  return [
    compare('  cores that their inspection keeps busy, beside two', median(busy), 2, (n) => n.toFixed(2), {
      atLeast: 0.8,
    }),
    compare('  their inspection on all cores, beside one', all, one, milliseconds),
    compare('  the parser on all cores, beside one', parserOnAll, parserOnOne, milliseconds),
  ];
}

async function ofTables(workspace, size, seconds) {
  const rules = join(workspace.folder, 'rules.json');
  await writeFile(rules, JSON.stringify(TABLES));
  const folderOf = async (name, tables, bytes) => {
    const folder = join(workspace.folder, name);
    await mkdir(folder);
    const paths = Array.from({ length: tables }, (_, at) => join(folder, `${at}.csv`));
    let rows;
    for (const [at, path] of paths.entries()) rows = await writeTable(path, bytes, at);
    return { folder, paths, rows };
  };
  const start = ({ folder, paths, rows }) => {
    const { child, ended } = workspace.start(COMMAND, ['check', '--rules', rules, '--files', folder], {
      exitCodes: [1],
    });
    const verified = Promise.all([text(child.stdout), ended()]).then(([report]) =>
      assert.equal(report.split(`too few cells in row ${count(rows)},`).length - 1, paths.length),
    );
    return [child, verified];
  };
  const parse = async ({ paths, rows }) => {
    const { child, ended } = workspace.start(PARSE_TABLE, paths);
    assert.equal(Number((await Promise.all([text(child.stdout), ended()]))[0]), rows * paths.length);
  };
  const times = (set) =>
    interleave([() => timed(() => start(set)[1]), () => timed(() => parse(set))], {
      warmUp: 1,
      rounds: 3,
      seconds,
    });

  const [one, many] = [await folderOf('one', 1, size), await folderOf('many', 40, size / 20)];
  const lines = [
    compare(`tables on ${megabytes(size)} of CSV, beside the parser`, ...(await times(one)), milliseconds, {
      atMost: 1.5,
    }),
    compare('  on 40 tables, beside the parser on one core', ...(await times(many)), milliseconds),
    ...(await onCores(many, parse, seconds)),
  ];
  const large = await folderOf('large', 1, 10 * size);
  const peaks = [await peakOf(...start(large)), await peakOf(...start(one))];
  await rm(large.folder, { recursive: true });
  return [...lines, compare('  peak memory at ten times the size', ...peaks, megabytes, FLAT)];
}

async function ofListing(workspace, size) {
  const path = join(workspace.folder, 'photos.zip');
  const [zip, members] = [new ZipFile(), 5000];
  const photo = Buffer.alloc(size / members, 1);
  for (let at = 0; at < members; at++) zip.addBuffer(photo, `survey/photos/${at}.jpg`, { compress: false });
  zip.addBuffer(Buffer.from('Photos of the survey'), 'survey/README.md');
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(path));

  let read = 0;
  const source = {
    size: (await stat(path)).size,
    // All that is asked for counts, whether or not it is used.
    stream: (start, end) => ((read += end - start), createReadStream(path, { start, end: end - 1 })),
  };
  const inspectors = new Inspectors(1);
  const facts = await inspectors.inspect('photos.zip', source, EVERYTHING).finally(() => inspectors.close());
  assert.deepEqual([facts.members.length, facts.members.at(-1).readme.words], [members + 1, 4]);
  await rm(path);
  return compare(
    'read to list a zip, beside a hundredth of it',
    read,
    source.size / 100,
    (bytes) => `${count(bytes / 1000)} kB`,
    { atMost: 1 },
  );
}

/** Several large tables, so that both cores are busy. */
async function ofSaves({ workspace, policy, records }) {
  const server = await startServer(workspace);
  const { depositor, curator } = server;
  const [edit] = await openEdits(server, { communities: 1, policy });
  const bodies = records.map((record) => changingBody(record, policy));
  const community = await server.addCommunity();
  await curator.post(`/communities/${community}/checks`, TABLES);
  const draft = `/records/${(await depositor.post('/records', { ...SMALLEST_RECORD, files: { enabled: true } })).id}/draft`;
  const keys = ['a.csv', 'b.csv', 'c.csv', 'd.csv'];
  for (const key of keys) {
    await depositor.post(`${draft}/files`, [{ key }]);
    const upload = depositor.open('PUT', `${draft}/files/${key}/content`, {
      'content-type': 'application/octet-stream',
    });
    const [[answer]] = await Promise.all([
      once(upload, 'response'),
      pipeline(createReadStream(join(workspace.folder, 'one/0.csv')), upload),
    ]);
    await text(answer);
    await depositor.post(`${draft}/files/${key}/commit`, undefined, 200);
  }
  const save = async (into) => {
    into.push(await edit.save(bodies[into.length % bodies.length]));
    await sleep(20);
  };
  const [idle, busy] = [[], []];
  for (const body of bodies) await edit.save(body);
  while (idle.length < bodies.length) await save(idle);
  await depositor.json('PUT', `${draft}/review`, { type: 'community-submission', receiver: { community } });
  let run;
  do {
    for (let saves = 0; saves < 5; saves++) await save(busy);
    [run] = (await depositor.get(`${draft}/checks`)).hits;
  } while (run.status === 'pending');
  assert.equal(run.result.diagnostics.length, keys.length);
  return [
    compare('save during inspections, beside idle', median(busy), median(idle), milliseconds),
    under('  95th percentile', percentile(busy, 0.95), 100, milliseconds),
  ];
}

export async function measure(given) {
  const { workspace, quick } = given;
  const size = quick ? 5e6 : 1e8;
  return [
    ...(await ofTables(workspace, size, quick ? 3 : 30)),
    await ofListing(workspace, 10 * size),
    ...(await ofSaves(given)),
  ];
}
