import { Anchor, Box, Checkbox, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { api, ask } from '../api/client';
import { useCommunity } from '../communities/use-community';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { SearchList } from '../shared/SearchList';
import { auditName, isUnderWay } from './audit';
import { AuditState } from './AuditState';

export function AuditsTab(): ReactNode {
  const { id } = useCommunity();
  return (
    <Stack>
      <Group justify="space-between" gap="xs">
        <Text size="sm" c="dimmed" flex="1 1 20rem">
          An audit tries today&apos;s checks on all the community&apos;s records, and shows which rules they
          fail.
        </Text>
        <StartAudit />
      </Group>
      <SearchList
        name="audits"
        of={[id]}
        load={(query) => ask(api.GET('/api/communities/{id}/audits', { params: { path: { id }, query } }))}
        changing={isUnderWay}
        empty={
          <Empty title="No audits yet">
            Start one after adding a rule or importing records. Each is kept for 90 days.
          </Empty>
        }
      >
        {(audit) => (
          <Group justify="space-between" gap="xs">
            <Box flex="1 1 16rem">
              <Anchor component={Link} to={audit.id} fw={600}>
                {auditName(audit)}
              </Anchor>
              <Text size="sm" c="dimmed">
                {audit.checked.toLocaleString('en')} of {counted(audit.total, 'record')} checked ·{' '}
                {audit.failed.toLocaleString('en')} with errors or warnings
              </Text>
            </Box>
            <AuditState status={audit.status} />
          </Group>
        )}
      </SearchList>
    </Stack>
  );
}

function StartAudit(): ReactNode {
  const { id } = useCommunity();
  const navigate = useNavigate();
  const [background, setBackground] = useState(false);
  const [inspect, setInspect] = useState(false);

  async function start(): Promise<void> {
    const audit = await ask(
      api.POST('/api/communities/{id}/audits', { params: { path: { id } }, body: { background, inspect } }),
    );
    await navigate(audit.id);
  }

  return (
    <ConfirmButton label="Start an audit" title="Start an audit" verb="Start audit" onConfirm={start}>
      <Text size="sm">
        The latest version of each record is checked by the rules of this community and its parent. No record
        is changed or removed, and the audit goes on if you leave the page.
      </Text>
      <Checkbox
        label="Also inspect files"
        description="Reads the files that no check has looked into yet. Without this they are reported as not read."
        checked={inspect}
        onChange={(event) => {
          setInspect(event.currentTarget.checked);
        }}
      />
      <Checkbox
        label="Also ask outside services"
        description="For checks such as the FAIR score. This can take much longer."
        checked={background}
        onChange={(event) => {
          setBackground(event.currentTarget.checked);
        }}
      />
    </ConfirmButton>
  );
}
