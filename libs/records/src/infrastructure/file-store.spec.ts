import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileStore } from './file-store.js';

test('a start removes what a killed process left half uploaded, but not what another is receiving', async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'imprimatur-test-'));
  const store = new FileStore({ dataDir } as never);
  await store.onApplicationBootstrap();
  const incoming = join(dataDir, 'files/incoming');
  mkdirSync(incoming, { recursive: true });
  for (const name of ['abandoned', 'arriving']) writeFileSync(join(incoming, name), 'half');
  utimesSync(join(incoming, 'abandoned'), 0, 0);
  await store.onApplicationBootstrap();
  expect(readdirSync(incoming)).toEqual(['arriving']);
  rmSync(dataDir, { recursive: true });
});

test('content that has just been deleted is not found', async () => {
  await expect(new FileStore({ dataDir: tmpdir() } as never).read('gone')).rejects.toMatchObject({
    status: 404,
  });
});
