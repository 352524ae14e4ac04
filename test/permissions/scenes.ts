import { act, askReview, makeDraft, submitReview, upload } from '../support/steps.js';
import type { Scene, World } from './table.js';

const key = 'data.csv';

/** The author's record with one file, taken as far as `stage` towards the world's community. */
async function record({ author, curator, community }: World, stage: string, access = {}) {
  const { id } = await makeDraft(
    author,
    {},
    { files: { enabled: true }, access: { record: 'public', files: 'public', ...access } },
  );
  await upload(author, id, key);
  if (stage === 'draft') return { id, key };
  const request = await askReview(author, id, community);
  if (stage !== 'created') await submitReview(author, id);
  if (stage === 'accept' || stage === 'decline') await act(curator, request, stage);
  return { id, key, community, request: request.id };
}

export const draft: Scene = (world) => record(world, 'draft');
export const unsubmitted: Scene = (world) => record(world, 'created');
export const inReview: Scene = (world) => record(world, 'submitted');
export const declined: Scene = (world) => record(world, 'decline');
export const published: Scene = (world) => record(world, 'accept');
export const restricted: Scene = (world) =>
  record(world, 'accept', { record: 'restricted', files: 'restricted' });
export const restrictedFiles: Scene = (world) => record(world, 'accept', { files: 'restricted' });

export const createdRequest: Scene = async (world) => ({ id: (await record(world, 'created')).request });
export const request: Scene = async (world) => ({ id: (await record(world, 'submitted')).request });
