import { Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { Empty } from '../shared/Empty';
import { Failure } from '../shared/Failure';
import { AFTER_SAVING, LeaveGuard } from '../shared/LeaveGuard';
import { typedAsHtml } from '../shared/Prose';
import { textAt } from '../shared/record-fields';
import { SearchPicker } from '../shared/SearchPicker';
import { FormSection } from '../shared/Section';
import { AwardFields, awardId } from './AwardFields';
import { Choice } from './Choice';
import { NameFields } from './NameFields';
import { VisibilityField } from './PolicyFields';
import { NEW_SETTINGS } from './settings';
import { type Community, useCommunity } from './use-community';

export function JoinPage(): ReactNode {
  return useCommunity().children.allow ? (
    <JoinForm />
  ) : (
    <Empty title="This community takes no subcommunities">Its owner can allow them in the settings.</Empty>
  );
}

function obstacleToJoining({ ui, parent }: Community): string | undefined {
  if (!ui.permissions.can_update) return 'Only its owner can ask.';
  return parent ? `It is part of ${parent.metadata.title} already.` : undefined;
}

function JoinForm(): ReactNode {
  const parent = useCommunity();
  const navigate = useNavigate();
  const { applicant } = Object(useLocation().state) as { applicant?: Community };
  const [kind, setKind] = useState<'existing' | 'new'>('existing');
  const [existing, setExisting] = useState(applicant);
  const [settings, change] = useSetState(NEW_SETTINGS);
  const [award, changeAward] = useSetState({ funder: '', number: '' });
  const [message, setMessage] = useState('');

  function whoJoins(): Schema<'JoinBody'> {
    const { slug, title, visibility } = settings;
    if (kind === 'new') return { community: { slug, title, access: { visibility } } };
    if (!existing) throw new Error('Pick one of your communities, or start a new one.');
    return { community_id: existing.id };
  }

  const send = useMutation({
    mutationFn: () => {
      const payload = message.trim() ? { content: typedAsHtml(message) } : undefined;
      const body = { ...whoJoins(), award_id: awardId(award), payload };
      return ask(
        api.POST('/api/communities/{id}/actions/join-request', { params: { path: { id: parent.id } }, body }),
      );
    },
    onSuccess: ({ id }) => navigate(`/requests/${id}`, AFTER_SAVING),
  });

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        send.mutate();
      }}
    >
      <Stack maw={760}>
        <FormSection title="Ask to join as a subcommunity">
          <Text size="sm">
            The curators of <b>{textAt(parent, 'metadata.title')}</b> decide. Once they accept, your
            community&apos;s records appear here too, and this community&apos;s checks apply to what is
            submitted to yours.
          </Text>
          <Choice
            label="Which community is joining?"
            options={[
              ['existing', 'One that I own'],
              ['new', 'A new one', 'It is created at once, with you as its owner.'],
            ]}
            value={kind}
            onChange={setKind}
          />
          {kind === 'new' ? (
            <>
              <NameFields settings={settings} change={change} isNew />
              <VisibilityField settings={settings} change={change} />
            </>
          ) : (
            <Stack gap={6}>
              <SearchPicker
                label="Your community"
                noun="community of yours"
                load={(query) => ask(api.GET('/api/user/communities', { params: { query } }))}
                exclude={[parent.id]}
                obstacle={obstacleToJoining}
                onPick={setExisting}
              >
                {(one) => textAt(one, 'metadata.title')}
              </SearchPicker>
              <Text size="sm" role="status">
                {existing && (
                  <>
                    You are asking for <b>{textAt(existing, 'metadata.title')}</b>.
                  </>
                )}
              </Text>
            </Stack>
          )}
          <AwardFields award={award} change={changeAward} required={parent.children.require_award === true} />
          <Textarea
            label="Message to the curators"
            rows={3}
            resize="vertical"
            value={message}
            onChange={(event) => {
              setMessage(event.currentTarget.value);
            }}
          />
        </FormSection>
        {send.error && <Failure error={send.error} title="The request was not sent" />}
        <Group>
          <Button type="submit" loading={send.isPending}>
            Send request
          </Button>
        </Group>
      </Stack>
      <LeaveGuard when={() => [settings.title, award.funder, award.number, message].some(Boolean)} />
    </form>
  );
}
