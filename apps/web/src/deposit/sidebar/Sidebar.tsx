import { Anchor, Button, Card, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { api, ask } from '../../api/client';
import { Confirm } from '../../shared/Confirm';
import { notifyDone } from '../../shared/notify';
import { When } from '../../shared/When';
import { hasChanges, isOwner, mayEdit, openReview } from '../model/editor';
import { useDeposit, useEditor, useSaving } from '../use-deposit';
import { ChecksBox } from './ChecksBox';
import { Publish } from './Publish';
import { VersionReviews } from './VersionReviews';

export function Sidebar(): ReactNode {
  const editor = useEditor();
  const editable = useDeposit(mayEdit);
  const changed = useDeposit(hasChanges);
  const updated = useDeposit(({ draft }) => draft?.updated);
  const review = useDeposit(openReview);
  const versionReviews = useDeposit(({ draft }) => draft?.ui.version_reviews);
  const submitted =
    review?.status === 'submitted' || (versionReviews?.some(({ state }) => state === 'open') ?? false);
  const needsSubmit = versionReviews?.some(({ state }) => state === 'needed') ?? false;
  const save = useSaving(async () => {
    await editor.save();
    notifyDone('Draft saved.');
  });
  return (
    <aside id="saving" aria-label="Saving and publishing">
      <Stack>
        <Card className="deposit-actions">
          <div>
            <Text size="sm" c="dimmed" role="status">
              {changed ? (
                'You have unsaved changes'
              ) : updated ? (
                <>
                  Saved <When key={updated} at={updated} />
                </>
              ) : (
                'Not saved yet'
              )}
            </Text>
            {editable && (
              <Button
                px="xs"
                variant={submitted ? 'filled' : 'default'}
                loading={save.isPending}
                onClick={() => save.mutate()}
              >
                Save draft
              </Button>
            )}
            {editable && (!submitted || needsSubmit) && <Publish />}
            {review?.status === 'submitted' && (
              <Text size="sm">
                {review.waiting_on === 'submitter'
                  ? 'The curators have asked for changes. Save them, and then resubmit.'
                  : 'This draft is in review, and the curators see each save.'}{' '}
                <Anchor component={Link} to={`/requests/${review.id}`} inherit underline="always">
                  Go to the request
                </Anchor>
              </Text>
            )}
          </div>
        </Card>
        {versionReviews && <VersionReviews reviews={versionReviews} />}
        <ChecksBox />
        {editable && <Delete submitted={submitted} />}
      </Stack>
    </aside>
  );
}

function Delete({ submitted }: { submitted: boolean }): ReactNode {
  const editor = useEditor();
  const navigate = useNavigate();
  const draft = useDeposit((deposit) => deposit.draft);
  const owner = useDeposit(isOwner);
  const [asking, setAsking] = useState(false);
  if (!draft || (!owner && !draft.is_published)) return null;
  const verb = draft.is_published ? 'Discard changes' : 'Delete draft';
  const destination = draft.is_published ? `/records/${draft.id}` : '/';

  async function discard(): Promise<void> {
    await editor.finishWith(() => ask(api.DELETE('/api/records/{id}/draft', editor.address)));
    await navigate(destination);
  }

  return (
    <Stack gap={4}>
      <Button variant="outline" color="red" disabled={submitted} onClick={() => setAsking(true)}>
        {verb}
      </Button>
      {submitted && (
        <Text size="xs" c="dimmed">
          To delete it, cancel the request first.
        </Text>
      )}
      {asking && (
        <Confirm title={`${verb}?`} verb={verb} danger onConfirm={discard} onClose={() => setAsking(false)}>
          <Text size="sm">
            {draft.is_published
              ? 'All changes since the record was last published will be lost. The published record stays as it is.'
              : 'The draft and its files will be deleted for good.'}
          </Text>
        </Confirm>
      )}
    </Stack>
  );
}
