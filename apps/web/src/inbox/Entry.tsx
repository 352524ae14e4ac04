import { Anchor, Badge, Box, Group, List, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
import { counted } from '../shared/format';
import { When } from '../shared/When';
import { markRead } from './use-inbox';

export function Entry({ entry }: { entry: Schema<'Notification'> }): ReactNode {
  const {
    id,
    message,
    excerpt,
    request_id,
    links,
    records = [],
    records_total = 0,
    is_read,
    created,
  } = entry;
  const open = (): void => markRead({ id });
  return (
    <Group justify="space-between" align="flex-start" wrap="nowrap" gap="xs">
      <Box miw={0}>
        {records.length > 0 ? (
          <Text size="sm" fw={is_read ? 400 : 600}>
            {message}
          </Text>
        ) : (
          <Anchor
            component={Link}
            to={links.self_html.replace(/^.*(?=\/\w+\/[^/]*$)/, '')}
            size="sm"
            fw={is_read ? 400 : 600}
            onClick={request_id ? undefined : open}
          >
            {message}
          </Anchor>
        )}
        {excerpt && (
          <Text size="sm" lineClamp={2}>
            {excerpt}
          </Text>
        )}
        {records.map((record) => (
          <Box key={record.id} my={6}>
            <Anchor component={Link} to={`/records/${record.id}`} size="sm" onClick={open}>
              {record.title || 'Untitled'}
            </Anchor>
            <List size="sm">
              {record.messages.map((each) => (
                <List.Item key={each}>{each}</List.Item>
              ))}
            </List>
          </Box>
        ))}
        {records_total > records.length && (
          <Text size="sm">And {counted(records_total - records.length, 'more record')}.</Text>
        )}
        <Text size="xs" c="dimmed">
          <When at={created} />
        </Text>
      </Box>
      {!is_read && <Badge flex="none">New</Badge>}
    </Group>
  );
}
