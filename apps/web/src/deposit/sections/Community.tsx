import { Anchor, Badge, Button, Card, Group, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { api, ask, type Schema } from '../../api/client';
import { CommunityPicker } from '../../communities/CommunityPicker';
import { Failure } from '../../shared/Failure';
import { Loaded } from '../../shared/Loaded';
import { textAt } from '../../shared/record-fields';
import { CheckState } from '../../shared/Severity';
import { isOwner, openReview } from '../model/editor';
import { useCommunityById, useDeposit, useEditor, useSaving } from '../use-deposit';

export function Community(): ReactNode {
  const draft = useDeposit((deposit) => deposit.draft);
  const isPlaced = draft !== undefined && (draft.is_published || draft.status === 'new_version_draft');
  const names = draft?.parent.communities.entries.map(({ metadata }) => metadata.title) ?? [];
  if (isPlaced && names.length === 0) return null;
  return (
    <Card role="region" aria-label="Community" style={{ overflow: 'visible' }}>
      <Stack gap="xs">
        <Title order={2} size="h3">
          Community
        </Title>
        {isPlaced ? (
          <Text size="sm">This record is in {names.join(', ')}, whose checks apply to your changes.</Text>
        ) : (
          <Choice />
        )}
      </Stack>
    </Card>
  );
}

function Choice(): ReactNode {
  const editor = useEditor();
  const owner = useDeposit(isOwner);
  const review = useDeposit(openReview);
  const wanted = useDeposit((deposit) => deposit.wanted);
  const declined = useDeposit(({ draft }) =>
    draft?.status === 'declined' ? draft.parent.review : undefined,
  );
  const [search] = useSearchParams();
  const [slug] = useState(editor.id === undefined ? (search.get('community') ?? undefined) : undefined);
  const linked = useCommunityById(slug);
  const isBarred = linked.data?.ui.permissions.can_submit_record === false;
  const hasChosen = useRef(false);
  useEffect(() => {
    // Following a link saves nothing: the community waits for the first save.
    if (linked.data && !isBarred && !hasChosen.current) {
      hasChosen.current = true;
      editor.update({ wanted: linked.data });
    }
  }, [editor, linked.data, isBarred]);

  const choose = useSaving(async (community: Schema<'Community'>) => {
    const inPassing = community !== wanted;
    hasChosen.current = true;
    editor.update({ wanted: community });
    await editor.save({ inPassing });
  });
  const remove = useSaving(async () => {
    editor.update({ wanted: undefined });
    if (review) await ask(api.DELETE('/api/records/{id}/draft/review', editor.address));
    await editor.refresh();
  });

  const id = wanted?.id ?? review?.receiver.community;
  if (id) {
    return (
      <>
        <Chosen id={id} />
        <Group gap="xs">
          {wanted && (
            <Button
              size="xs"
              variant="light"
              loading={choose.isPending}
              onClick={() => choose.mutate(wanted)}
            >
              Save and run its checks
            </Button>
          )}
          {owner && review?.status !== 'submitted' && (
            <Button
              size="xs"
              variant="default"
              disabled={choose.isPending}
              loading={remove.isPending}
              onClick={() => remove.mutate()}
            >
              Change or remove
            </Button>
          )}
        </Group>
      </>
    );
  }
  if (!owner) return <Text size="sm">The owner chooses where to submit this draft.</Text>;
  return (
    <>
      {declined && (
        <Text size="sm">
          {declined.expanded.receiver?.metadata.title ?? 'The community'} declined this draft.{' '}
          <Anchor component={Link} to={`/requests/${declined.id}`} inherit underline="always">
            Read why
          </Anchor>
          , then submit it afresh or publish it by itself.
        </Text>
      )}
      {linked.error && <Failure error={linked.error} title="The community in this link cannot be used" />}
      <CommunityPicker
        label="Submit to a community (optional)"
        onPick={(community) => choose.mutate(community)}
      />
      {isBarred && (
        <Text size="sm" c="red.7" role="alert">
          {textAt(linked.data, 'metadata.title')} takes submissions only from its members, and you are not
          one.
        </Text>
      )}
    </>
  );
}

function Chosen({ id }: { id: string }): ReactNode {
  const query = useCommunityById(id);
  const summary = useDeposit(({ checks, wanted, untouched }) =>
    wanted || untouched ? undefined : checks?.summary,
  );
  const owner = useDeposit(isOwner);
  return (
    <Loaded query={query}>
      {(community) => (
        <>
          <Group gap="xs">
            <Anchor component={Link} to={`/communities/${community.slug}`} fw={600} miw={0}>
              {textAt(community, 'metadata.title')}
            </Anchor>
            <Badge color="gray">
              {community.ui.role ? `Your role: ${community.ui.role}` : 'You are not a member'}
            </Badge>
            <CheckState summary={summary} />
          </Group>
          {owner && (
            <Text size="sm" c="dimmed">
              {community.ui.permissions.can_direct_publish
                ? 'You may publish here without a review, once the required checks pass.'
                : 'Your upload is published when this community accepts it.'}{' '}
              <Anchor href={`/communities/${community.slug}/policy`} target="_blank" inherit>
                See what it asks for
              </Anchor>
            </Text>
          )}
        </>
      )}
    </Loaded>
  );
}
