import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { listedFiles, readyPolicies } from '#catalogue';
import { readDeposit } from '#sources';
import type { Actor } from './actor.js';

/** Gives the community the ready policy for datasets, and a submission with much to mend in its files. */
export async function depositMessyDataset(
  community: string,
  manager: Actor,
  submitter: Actor,
): Promise<void> {
  const configs = readyPolicies().find(({ id }) => id === 'dataset')?.configs ?? [];
  for (const config of configs) await manager.send('POST', `/communities/${community}/checks`, config);

  const folder = join(
    createRequire(import.meta.url).resolve('imprimatur/package.json'),
    '../examples/messy-dataset',
  );
  const { record } = await readDeposit(folder, undefined, { exclude: [], remark: () => undefined });
  const draft = `/records/${(await submitter.send('POST', '/records', record)).id}/draft`;
  for (const { key } of listedFiles(record)) {
    await submitter.send('POST', `${draft}/files`, [{ key }]);
    await submitter.send('PUT', `${draft}/files/${key}/content`, await readFile(join(folder, key)));
    await submitter.send('POST', `${draft}/files/${key}/commit`);
  }
  await submitter.send('PUT', `${draft}/review`, { type: 'community-submission', receiver: { community } });
  await submitter.send('POST', `${draft}/actions/submit-review`);
}
