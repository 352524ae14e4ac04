import { Box, Button, Group, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { Failure } from '../shared/Failure';
import { notifyDone } from '../shared/notify';
import { SearchList } from '../shared/SearchList';
import { FormSection } from '../shared/Section';
import { When } from '../shared/When';
import { FreshToken } from './FreshToken';

export function TokensSection(): ReactNode {
  const [name, setName] = useState('');
  const make = useMutation({
    mutationFn: () => ask(api.POST('/api/user/tokens', { body: { name } })),
    onSuccess: () => {
      setName('');
      return refreshAll();
    },
    gcTime: 0,
  });

  async function revoke(id: string): Promise<void> {
    await ask(api.DELETE('/api/user/tokens/{id}', { params: { path: { id } } }));
    if (make.data?.id === id) make.reset();
    notifyDone('The token has been revoked.');
    await refreshAll();
  }

  return (
    <FormSection title="Tokens">
      <Text size="sm">A token lets a script or another program do everything that you can.</Text>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          make.mutate();
        }}
      >
        <Group align="flex-end" gap="xs">
          <TextInput
            label="What is the token for?"
            placeholder="Upload script"
            required
            maxLength={200}
            flex="1 1 14rem"
            value={name}
            onChange={(event) => {
              setName(event.currentTarget.value);
            }}
          />
          <Button type="submit" loading={make.isPending}>
            Make token
          </Button>
        </Group>
      </form>
      {make.error && <Failure error={make.error} title="No token was made" />}
      {make.data?.token && (
        <FreshToken
          title={`Your token for “${make.data.name}”`}
          token={make.data.token}
          onDone={make.reset}
        />
      )}
      <SearchList
        name="tokens"
        load={(query) => ask(api.GET('/api/user/tokens', { params: { query } }))}
        empty={<Empty title="You have no tokens" />}
      >
        {(token) => (
          <Group justify="space-between" gap="xs" wrap="nowrap">
            <Box miw={0}>
              <Text fw={600}>{token.name}</Text>
              <Text size="sm" c="dimmed">
                Made <When at={token.created} />
              </Text>
            </Box>
            <Box flex="none">
              <ConfirmButton
                label="Revoke"
                row={token.name}
                title="Revoke this token?"
                verb="Revoke token"
                danger
                onConfirm={() => revoke(token.id)}
              >
                <Text size="sm">
                  Whatever uses <b>{token.name}</b> stops working at once.
                </Text>
              </ConfirmButton>
            </Box>
          </Group>
        )}
      </SearchList>
    </FormSection>
  );
}
