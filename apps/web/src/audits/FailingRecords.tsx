import { Anchor, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { ruleName } from '../checks/runs';
import { Empty } from '../shared/Empty';
import { counted } from '../shared/format';
import { SearchList } from '../shared/SearchList';
import { type Audit, csvAddress, isUnderWay, type RuleCount } from './audit';

const MESSAGES_SHOWN = 3;

export function FailingRecords({ audit, rule }: { audit: Audit; rule: RuleCount }): ReactNode {
  const path = { id: audit.community_id, audit: audit.id };
  const filter = { rule: rule.id, config: rule.config_id };
  return (
    <Stack gap="xs" component="section" aria-label="Records that fail the rule">
      <Group justify="space-between" gap="xs">
        <Title order={3} miw={0}>
          Records that fail “{ruleName(rule)}”
        </Title>
        <Anchor href={csvAddress(audit, rule)} download size="sm">
          These as CSV
        </Anchor>
      </Group>
      <SearchList
        name="failing"
        of={[path, filter, audit.status]}
        searchLabel="Search these records by title"
        load={(query) =>
          ask(
            api.GET('/api/communities/{id}/audits/{audit}/records', {
              params: { path, query: { ...query, ...filter } },
            }),
          )
        }
        changing={() => isUnderWay(audit)}
        empty={<Empty title="No records" />}
      >
        {({ id, title, findings }) => {
          const messages = [...new Set(findings.map(({ message }) => message))];
          return (
            <>
              <Anchor component={Link} to={`/records/${id}`} fw={600}>
                {title || 'Untitled'}
              </Anchor>
              {messages.slice(0, MESSAGES_SHOWN).map((message) => (
                <Text key={message} size="sm" c="dimmed">
                  {message}
                </Text>
              ))}
              {messages.length > MESSAGES_SHOWN && (
                <Text size="sm" c="dimmed">
                  And {counted(messages.length - MESSAGES_SHOWN, 'other finding')}.
                </Text>
              )}
            </>
          );
        }}
      </SearchList>
    </Stack>
  );
}
