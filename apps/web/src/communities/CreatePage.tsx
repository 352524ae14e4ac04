import { Box, Button, Group, Stack } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, ask } from '../api/client';
import { Failure } from '../shared/Failure';
import { AFTER_SAVING, LeaveGuard } from '../shared/LeaveGuard';
import { Page } from '../shared/Page';
import { FormSection } from '../shared/Section';
import { NameFields } from './NameFields';
import { SubmissionFields, VisibilityField } from './PolicyFields';
import { ProseInput } from './ProseInput';
import { bodyOf, NEW_SETTINGS } from './settings';

export function CreatePage(): ReactNode {
  const navigate = useNavigate();
  const [settings, change] = useSetState(NEW_SETTINGS);
  const create = useMutation({
    mutationFn: () => ask(api.POST('/api/communities', { body: bodyOf(settings) })),
    onSuccess: ({ slug }) => navigate(`/communities/${slug}`, AFTER_SAVING),
  });
  return (
    <Box maw={760} mx="auto">
      <Page title="New community" about="You will be its owner, and can change all of this later.">
        <form
          onSubmit={(event) => {
            event.preventDefault();
            create.mutate();
          }}
        >
          <Stack>
            <FormSection title="Profile">
              <NameFields settings={settings} change={change} isNew />
              <ProseInput
                label="Description"
                html=""
                onChange={(description) => {
                  change({ description });
                }}
              />
            </FormSection>
            <FormSection title="Policies">
              <VisibilityField settings={settings} change={change} />
              <SubmissionFields settings={settings} change={change} />
            </FormSection>
            {create.error && <Failure error={create.error} title="The community was not created" />}
            <Group>
              <Button type="submit" loading={create.isPending}>
                Create community
              </Button>
            </Group>
          </Stack>
        </form>
        <LeaveGuard when={() => settings !== NEW_SETTINGS} />
      </Page>
    </Box>
  );
}
