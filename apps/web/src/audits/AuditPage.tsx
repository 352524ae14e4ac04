import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useCommunity } from '../communities/use-community';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Loaded } from '../shared/Loaded';
import { auditName, csvAddress, isUnderWay } from './audit';
import { AuditProgress } from './AuditProgress';
import { AuditState } from './AuditState';
import { FailuresPerRule } from './FailuresPerRule';

export function AuditPage(): ReactNode {
  const path = { id: useCommunity().id, audit: useParams().audit ?? '' };
  const query = useQuery({
    queryKey: ['audit', path],
    queryFn: () => ask(api.GET('/api/communities/{id}/audits/{audit}', { params: { path } })),
    refetchInterval: ({ state }) => (state.data && isUnderWay(state.data) ? 1000 : false),
  });

  async function cancel(): Promise<void> {
    await ask(api.POST('/api/communities/{id}/audits/{audit}/actions/cancel', { params: { path } }));
    await refreshAll();
  }

  return (
    <Loaded query={query}>
      {(audit) => (
        <Stack>
          <Group justify="space-between" gap="xs">
            <Group gap="xs">
              <Title order={2}>{auditName(audit)}</Title>
              <AuditState status={audit.status} />
            </Group>
            <Group gap="xs">
              {audit.links.cancel && (
                <ConfirmButton
                  label="Cancel audit"
                  title="Cancel this audit?"
                  verb="Stop checking"
                  danger
                  onConfirm={cancel}
                >
                  <Text size="sm">What it has found so far is kept. It cannot be resumed.</Text>
                </ConfirmButton>
              )}
              <Button
                component="a"
                href={csvAddress(audit)}
                download
                variant="default"
                leftSection={<Download size={16} />}
              >
                {isUnderWay(audit) ? 'Download CSV so far' : 'Download CSV'}
              </Button>
            </Group>
          </Group>
          <AuditProgress audit={audit} />
          <FailuresPerRule audit={audit} />
        </Stack>
      )}
    </Loaded>
  );
}
