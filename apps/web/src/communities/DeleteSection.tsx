import { Group, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, ask } from '../api/client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { AFTER_SAVING } from '../shared/LeaveGuard';
import { notifyDone } from '../shared/notify';
import { FormSection } from '../shared/Section';
import { useCommunity } from './use-community';

export function DeleteSection(): ReactNode {
  const { id, slug } = useCommunity();
  const navigate = useNavigate();
  const [typed, setTyped] = useState('');

  async function remove(): Promise<void> {
    if (typed.trim() !== slug) throw new Error(`Type “${slug}” to confirm.`);
    await ask(api.DELETE('/api/communities/{id}', { params: { path: { id } } }));
    notifyDone('The community has been deleted.');
    await navigate('/communities', AFTER_SAVING);
  }

  return (
    <FormSection title="Delete this community">
      <Text size="sm">
        Its open requests are cancelled, and its checks and audits go with it. Its records stay published, and
        its subcommunities go on by themselves.
      </Text>
      <Group>
        <ConfirmButton
          label="Delete community"
          title="Delete this community?"
          verb="Delete for good"
          danger
          onConfirm={remove}
        >
          <Text size="sm">This cannot be undone.</Text>
          <TextInput
            label={`Type its short name, ${slug}`}
            required
            autoComplete="off"
            value={typed}
            onChange={(event) => {
              setTyped(event.currentTarget.value);
            }}
          />
        </ConfirmButton>
      </Group>
    </FormSection>
  );
}
