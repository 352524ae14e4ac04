import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { useCommunity } from '../communities/use-community';
import { ConfirmButton } from '../shared/ConfirmButton';
import { counted } from '../shared/format';
import { Loaded } from '../shared/Loaded';
import { When } from '../shared/When';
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

  async function notify(): Promise<void> {
    await ask(api.POST('/api/communities/{id}/audits/{audit}/actions/notify', { params: { path } }));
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
              {audit.links.notify && audit.failed > 0 && (
                <ConfirmButton
                  label="Tell the owners"
                  title="Tell the owners what to fix?"
                  verb="Tell them"
                  onConfirm={notify}
                >
                  <Text size="sm">
                    The owners of the {counted(audit.failed, 'record')} with errors or warnings each get one
                    message, in your name. It leaves out what has been waived, and records that have changed
                    since. It cannot be taken back.
                  </Text>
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
          {audit.notified_at && (
            <Text size="sm" role="status">
              The owners were told <When at={audit.notified_at} />.
            </Text>
          )}
          <FailuresPerRule audit={audit} />
        </Stack>
      )}
    </Loaded>
  );
}
