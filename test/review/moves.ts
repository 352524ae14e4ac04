import type { Client } from '../support/client.js';
import { act, askReview, makeDraft, submitReview, upload } from '../support/steps.js';

type Known = { id: string };

export const saying = (content: string, format?: string) => ({ payload: { content, format } });

export const requestChanges = (who: Client, request: Known, status = 200) =>
  act(who, request, 'request-changes', status, saying('Please mend it.'));

export const assign = (who: Client, { id }: Known, user: unknown, status = 200) =>
  who.put(`/requests/${id}/assignee`, { user }, status);

export const checklist = (...ids: string[]) => ({
  check_id: 'checklist',
  severity: 'error',
  params: { items: ids.map((id) => ({ id, text: `It is ${id}.` })) },
});

export const inboxOf = async (who: Client) => (await who.get('/user/notifications?sort=oldest')).hits.hits;

export async function submittedWith(
  owner: Client,
  community: Known,
  files: Record<string, string | Buffer>,
  metadata = {},
) {
  const { id } = await makeDraft(owner, metadata, { files: { enabled: true } });
  for (const [key, content] of Object.entries(files)) await upload(owner, id, key, content);
  await askReview(owner, id, community.id);
  return { id, request: await submitReview(owner, id) };
}
