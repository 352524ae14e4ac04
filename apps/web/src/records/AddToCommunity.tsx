import { Checkbox, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { CommunityPicker } from '../communities/CommunityPicker';
import { Confirm } from '../shared/Confirm';
import { notifyDone } from '../shared/notify';
import { typedAsHtml } from '../shared/Prose';
import { textAt } from '../shared/record-fields';

export function AddToCommunity({ id, exclude }: { id: string; exclude: string[] }): ReactNode {
  const [community, setCommunity] = useState<Schema<'Community'>>();
  const [message, setMessage] = useState('');
  const [wantsReview, setWantsReview] = useState(false);
  const title = textAt(community ?? {}, 'metadata.title');
  const maySkipReview = community?.ui.permissions.can_direct_publish ?? false;
  const direct = maySkipReview && !wantsReview;

  async function submit(communityId: string): Promise<void> {
    const { processed, errors } = await ask(
      api.POST('/api/records/{id}/communities', {
        params: { path: { id } },
        body: {
          communities: [{ id: communityId }],
          require_review: maySkipReview && wantsReview,
          ...(message.trim() && { payload: { content: typedAsHtml(message) } }),
        },
      }),
    );
    if (errors[0]) throw new Error(errors[0].message);
    setMessage('');
    await refreshAll();
    notifyDone(
      processed[0]?.request.status === 'accepted'
        ? `The record is now in ${title}.`
        : `Your request to ${title} is open.`,
    );
  }

  return (
    <>
      <CommunityPicker label="Add to a community" exclude={exclude} onPick={setCommunity} />
      {community && (
        <Confirm
          title={`Add this record to ${title}?`}
          verb={direct ? 'Add without review' : 'Submit for review'}
          onConfirm={() => submit(community.id)}
          onClose={() => setCommunity(undefined)}
        >
          <Text size="sm">
            {direct
              ? 'It is added as soon as it passes the required checks. If it does not, a request stays open and shows what to fix.'
              : 'The community’s checks run now, and its curators can read the record while they decide.'}{' '}
            Once it is in, they can edit it, and later changes must pass the community’s checks too.
          </Text>
          {maySkipReview && (
            <Checkbox
              label="Have a curator review it all the same"
              checked={wantsReview}
              onChange={(event) => setWantsReview(event.currentTarget.checked)}
            />
          )}
          <Textarea
            label="Message to the curators (optional)"
            rows={3}
            value={message}
            onChange={(event) => setMessage(event.currentTarget.value)}
          />
        </Confirm>
      )}
    </>
  );
}
