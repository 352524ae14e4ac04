import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { Failure } from '../shared/Failure';
import { AFTER_SAVING, LeaveGuard } from '../shared/LeaveGuard';
import { notifyDone } from '../shared/notify';
import { FormSection } from '../shared/Section';
import { DeleteSection } from './DeleteSection';
import { NameFields } from './NameFields';
import { ParentSection } from './ParentSection';
import { SubcommunityFields, SubmissionFields, VisibilityField } from './PolicyFields';
import { ProseInput } from './ProseInput';
import { bodyOf, type Settings, settingsOf } from './settings';
import { type Community, useCommunity } from './use-community';

/** Lays the changes over the community as it is now, so that what someone else saved meanwhile stays. */
async function saveChanges(id: string, changes: Partial<Settings>): Promise<Community> {
  const params = { path: { id } };
  const { metadata, revision_id } = await ask(api.GET('/api/communities/{id}', { params }));
  const headers = { 'if-match': String(revision_id) };
  return ask(api.PUT('/api/communities/{id}', { params, headers, body: bodyOf(changes, metadata) }));
}

export function SettingsTab(): ReactNode {
  const community = useCommunity();
  const navigate = useNavigate();
  const [changes, setChanges] = useState<Partial<Settings>>({});
  const unsaved = Object.keys(changes).length > 0;
  const settings = { ...settingsOf(community), ...changes };
  const change = (more: Partial<Settings>): void => {
    setChanges({ ...changes, ...more });
  };
  const save = useMutation({
    mutationFn: (sent: Partial<Settings>) => saveChanges(community.id, sent),
    onSuccess: async ({ slug }, sent) => {
      await (slug === community.slug
        ? refreshAll()
        : navigate(`/communities/${slug}/settings`, AFTER_SAVING));
      // What was typed during the save is still to be saved.
      setChanges((now) => (now === sent ? {} : now));
      notifyDone('The settings have been saved.');
    },
  });

  return (
    <Stack maw={760} gap="xl">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate(changes);
        }}
      >
        <Stack>
          <FormSection title="Profile">
            <NameFields settings={settings} change={change} />
            <ProseInput
              label="Description"
              html={settings.description}
              onChange={(description) => {
                change({ description });
              }}
            />
          </FormSection>
          <FormSection title="Policies">
            <VisibilityField settings={settings} change={change} />
            <SubmissionFields settings={settings} change={change} />
          </FormSection>
          {!community.parent && (
            <FormSection title="Subcommunities">
              <SubcommunityFields settings={settings} change={change} />
            </FormSection>
          )}
          {save.error && <Failure error={save.error} title="The settings were not saved" />}
          <Group>
            <Button type="submit" loading={save.isPending}>
              Save settings
            </Button>
            {unsaved && (
              <Text size="sm" c="dimmed">
                You have unsaved changes.
              </Text>
            )}
          </Group>
        </Stack>
      </form>
      <Stack>
        <ParentSection />
        <DeleteSection />
      </Stack>
      <LeaveGuard when={() => unsaved} />
    </Stack>
  );
}
