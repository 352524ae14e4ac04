import { Box, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { notifyDone } from '../shared/notify';
import { When } from '../shared/When';
import { RoleChoice } from './RoleChoice';
import { type Role, ROLES, rolesManagedWith } from './roles';
import { useCommunity } from './use-community';

export function MemberRow({ membership }: { membership: Schema<'Member'> }): ReactNode {
  const { member, role, created, is_current_user: isMe } = membership;
  const { id, ui } = useCommunity();
  const navigate = useNavigate();
  const [chosen, setChosen] = useState<Role>();
  const manageable = rolesManagedWith(ui.permissions).includes(role);
  const params = { path: { id } };
  const members = [{ type: member.type, id: member.id }];

  async function changeRole(): Promise<void> {
    await ask(api.PUT('/api/communities/{id}/members', { params, body: { members, role: chosen ?? role } }));
    notifyDone(`${member.name} has the role ${ROLES[chosen ?? role].name}.`);
    await refreshAll();
    setChosen(undefined);
  }

  async function remove(): Promise<void> {
    await ask(api.DELETE('/api/communities/{id}/members', { params, body: { members } }));
    notifyDone(isMe ? 'You have left the community.' : `${member.name} is no longer a member.`);
    await (isMe ? navigate('/communities') : refreshAll());
  }

  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 12rem" miw={0}>
        <Text fw={600}>
          {member.name}
          {isMe && ' (you)'}
        </Text>
        <Text size="sm" c="dimmed">
          {ROLES[role].name} · joined <When at={created} />
        </Text>
      </Box>
      <Group gap="xs">
        {manageable && (
          <ConfirmButton
            label="Change role"
            row={member.name}
            title={`The role of ${member.name}`}
            verb="Save role"
            onConfirm={changeRole}
          >
            <RoleChoice value={chosen ?? role} onChange={setChosen} />
          </ConfirmButton>
        )}
        {(manageable || isMe) && (
          <ConfirmButton
            label={isMe ? 'Leave' : 'Remove'}
            row={member.name}
            title={isMe ? 'Leave this community?' : `Remove ${member.name}?`}
            verb={isMe ? 'Leave community' : 'Remove member'}
            danger
            onConfirm={remove}
          >
            <Text size="sm">
              {isMe ? 'Your' : 'Their'} role here ends at once, and only a manager can give it back. Records
              stay where they are.
            </Text>
          </ConfirmButton>
        )}
      </Group>
    </Group>
  );
}
