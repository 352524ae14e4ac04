import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from '../support/client.js';
import { useCommands } from '../support/process.js';
import { askReview, makeDraft, publish, requiring, submitReview, upload } from '../support/steps.js';

const commands = useCommands();
const elsewhere = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
afterAll(() => rmSync(elsewhere, { recursive: true }));

/** Runs the line of the manual that ends with this comment. */
function runFromManual(comment: string, dataDir: string) {
  const [line] = new RegExp(`^.* # ${comment}$`, 'm').exec(readFileSync('docs/operation.md', 'utf8'));
  execFileSync('sh', ['-eu', '-c', line], { cwd: elsewhere, env: { PATH: process.env.PATH, DATA: dataDir } });
}

test("the manual's backup, restored into a new folder, has the records, files, tokens and gates", async () => {
  const original = await commands.serve();
  const before = new Client(original.url, original.token);
  await before.post('/communities', { slug: 'ocean', metadata: { title: 'Ocean' } }, 201);
  await before.post('/communities/ocean/checks', requiring('rights'), 201);
  const [record, draft] = [
    await makeDraft(before, {}, { files: { enabled: true } }),
    await makeDraft(before),
  ];
  await upload(before, record.id, 'tides.csv', '1,2,3');
  await publish(before, record.id);
  await askReview(before, draft.id, 'ocean');
  await original.stop('SIGTERM');

  runFromManual('back up', original.dataDir);
  rmSync(original.dataDir, { recursive: true });
  const restoredDir = join(elsewhere, 'restored');
  runFromManual('restore', restoredDir);

  const restored = await commands.serve({ IMPRIMATUR_DATA_DIR: restoredDir });
  const after = new Client(restored.url, original.token);
  expect((await after.get('/records?q=tide')).hits.hits).toMatchObject([{ id: record.id }]);
  expect(await after.get(`/records/${record.id}/files/tides.csv/content`)).toBe('1,2,3');
  expect((await submitReview(after, draft.id, 400)).errors).toMatchObject([{ rule_id: 'needs-rights' }]);
}, 180_000);
