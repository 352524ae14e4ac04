import { Alert, Button, Checkbox, Text, Textarea } from '@mantine/core';
import { type ReactNode, useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, ApiError, ask } from '../../api/client';
import { asComment } from '../../shared/CommentInput';
import { Confirm } from '../../shared/Confirm';
import { notifyDone } from '../../shared/notify';
import { textAt } from '../../shared/record-fields';
import { type Deposit, isOwner, openReview } from '../model/editor';
import { useCommunityById, useDeposit, useEditor, useSaving } from '../use-deposit';

const SUBMIT = 'Submit for review';
const PUBLISH = 'Publish without review';

function audienceOf({ saved }: Deposit): string {
  if (textAt(saved, 'access.record') !== 'public') return 'The record will be restricted.';
  return textAt(saved, 'access.files') === 'public'
    ? 'Everyone will be able to see the record and download any files.'
    : 'Everyone will be able to see the record, but its files will be restricted.';
}

export function Publish(): ReactNode {
  const editor = useEditor();
  const navigate = useNavigate();
  const owner = useDeposit(isOwner);
  const uploading = useDeposit((deposit) => deposit.uploading);
  const receiverId = useDeposit((deposit) => deposit.wanted?.id ?? openReview(deposit)?.receiver.community);
  const asksVersion = useDeposit(
    ({ draft }) => draft?.ui.version_reviews?.some(({ state }) => state !== 'accepted') ?? false,
  );
  const mayGoDirect = useDeposit(
    (deposit) => (deposit.wanted ?? openReview(deposit))?.ui.permissions.can_direct_publish ?? !asksVersion,
  );
  const [confirming, setConfirming] = useState(false);
  const [wantsReview, setWantsReview] = useState(false);
  const [message, setMessage] = useState('');
  const button = useRef<HTMLButtonElement>(null);
  const reviewed = asksVersion || (receiverId !== undefined && (!mayGoDirect || wantsReview));
  const refusal = `Not ${reviewed ? 'submitted' : 'published'}: see to these first`;

  const prepare = useSaving(async () => {
    await editor.save();
    // What every record needs is sure to be refused. Whether a check holds it up, only the server knows.
    // That does not go for an edit, which may only hide a record that was imported incomplete.
    if (!editor.state.draft?.is_published && editor.state.findings.some(({ origin }) => !origin))
      editor.refuse(refusal, []);
    else setConfirming(true);
  });

  async function send(): Promise<[address: string, news: string]> {
    if (!receiverId && !asksVersion) {
      const { id } = await ask(api.POST('/api/records/{id}/draft/actions/publish', editor.address));
      return [`/records/${id}`, 'Published.'];
    }
    const payload = reviewed && message.trim() ? asComment(message) : undefined;
    const call = { ...editor.address, body: { require_review: mayGoDirect && wantsReview, payload } };
    const { id, status, topic } = await ask(api.POST('/api/records/{id}/draft/actions/submit-review', call));
    if (status === 'accepted' && !asksVersion) return [`/records/${topic.record ?? ''}`, 'Published.'];
    return [
      `/requests/${id}`,
      reviewed ? 'Submitted for review.' : 'Not published yet: a required check holds it up.',
    ];
  }

  async function confirm(): Promise<void> {
    try {
      const [address, news] = await editor.finishWith(send);
      notifyDone(news);
      await navigate(address);
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 400 || error.errors.length === 0) throw error;
      await editor.refresh();
      editor.refuse(refusal, error.errors);
    }
  }

  if ((receiverId || asksVersion) && !owner) return null;
  return (
    <>
      <Button
        ref={button}
        px="xs"
        disabled={uploading}
        loading={prepare.isPending}
        onClick={() => prepare.mutate()}
      >
        {mayGoDirect ? PUBLISH : SUBMIT}
      </Button>
      {uploading && (
        <Text size="xs" c="dimmed">
          Wait for the uploads to finish.
        </Text>
      )}
      {confirming && (
        <Confirm
          title={`${reviewed ? SUBMIT : PUBLISH}?`}
          verb={reviewed ? SUBMIT : PUBLISH}
          onConfirm={confirm}
          opener={button}
          onClose={() => setConfirming(false)}
        >
          <Consequences receiverId={receiverId} reviewed={reviewed} />
          {receiverId && mayGoDirect && (
            <Checkbox
              label="Ask for a review all the same"
              checked={wantsReview}
              onChange={({ target }) => setWantsReview(target.checked)}
            />
          )}
          {reviewed && (
            <Textarea
              label="Message to the curators (optional)"
              rows={3}
              value={message}
              onChange={({ target }) => setMessage(target.value)}
            />
          )}
        </Confirm>
      )}
    </>
  );
}

function Consequences({ receiverId, reviewed }: { receiverId?: string; reviewed: boolean }): ReactNode {
  const community = useCommunityById(receiverId).data;
  const name = textAt(community, 'metadata.title') || 'the community';
  const draft = useDeposit((deposit) => deposit.draft);
  const audience = useDeposit(audienceOf);
  const isHeld = useDeposit(({ checks }) => (receiverId ? checks?.summary.blocking : checks?.holds_publish));

  let outcome = 'The record will be published now, in no community.';
  if (draft?.is_published) outcome = 'Your changes will replace the published record now.';
  if (draft?.status === 'new_version_draft') outcome = 'This will be published now as the latest version.';
  if (receiverId) outcome = `The record will be published in ${name} now, without a curator looking at it.`;
  if (reviewed && !receiverId)
    outcome =
      'This version is published once each community that reviews new versions has accepted it. If you edit it after one has, that one has to accept it again.';
  else if (reviewed) {
    outcome = `The curators of ${name} will be able to read and edit your draft. It is published when they accept it, and you can edit it until then.`;
    if (community?.access.auto_accept && !community.ui.permissions.can_direct_publish)
      outcome += ' If every check passes, it may be accepted and published at once.';
  }
  return (
    <>
      <Text size="sm">{outcome}</Text>
      <Text size="sm">
        {audience} {!draft?.is_published && 'Once it is published, its files change only with a new version.'}
      </Text>
      {isHeld && (
        <Alert color="yellow" title="Not all required checks have passed">
          {receiverId
            ? `It will not be published until they pass or are waived, and ${name} may refuse the submission until then.`
            : 'Publishing is refused while a check of this repository, or of a community that the record is in, stands in the way.'}
        </Alert>
      )}
    </>
  );
}
