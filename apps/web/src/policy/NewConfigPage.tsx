import { Anchor, Card, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { ConfigEditor } from './ConfigEditor';
import type { Policy } from './queries';
import { ReadyPolicyPage } from './ReadyPolicyPage';
import { RequirementPicker } from './RequirementPicker';
import { newRule } from './rules/new-rule';
import { nextOrder, type Settings } from './settings';
import { WithAnyPolicy } from './WithPolicy';

export function NewConfigPage(): ReactNode {
  const [address] = useSearchParams();
  return (
    <WithAnyPolicy>
      {(policy, community) => {
        const offered = policy.ready.find(({ id }) => id === address.get('policy'));
        if (offered && offered.configs.length > 1)
          return (
            <ReadyPolicyPage
              home={community?.id ?? null}
              offered={offered}
              policy={policy}
              order={nextOrder(policy.configs)}
            />
          );
        const initial = startingPoint(address, policy);
        if (!initial) return <Catalogue policy={policy} communityId={community?.id} />;
        return <ConfigEditor key={String(address)} community={community} policy={policy} initial={initial} />;
      }}
    </WithAnyPolicy>
  );
}

function startingPoint(address: URLSearchParams, policy: Policy): Settings | undefined {
  const { checks, ready } = policy;
  const order = nextOrder(policy.configs);
  const offered = ready.find(({ id }) => id === address.get('policy'))?.configs[0];
  if (offered) return { ...(offered as Settings), order };
  const check = checks.find(({ id }) => id === address.get('check'));
  if (!check) return undefined;
  const isRules = check.id === 'metadata';
  return {
    check_id: check.id,
    params: isRules ? { rules: [newRule([])] } : {},
    severity: isRules ? 'info' : 'error',
    order,
    enabled: true,
    target_type: check.target_types[0] ?? 'record',
    enforce_at: 'submit',
    existing_problems: 'block',
  };
}

function Catalogue({ policy, communityId }: { policy: Policy; communityId?: string }): ReactNode {
  const { checks, ready } = policy;
  const own = {
    to: '?check=metadata',
    name: 'Your own rules',
    text: 'Build rules such as “when it is a dataset, require an open licence”.',
  };
  const others = checks
    .filter(({ id }) => id !== 'metadata')
    .map(({ id, name, description }) => ({
      to: `?check=${encodeURIComponent(id)}`,
      name,
      text: description,
    }));
  return (
    <Stack gap="lg">
      <div>
        <Title order={2}>Add a check</Title>
      </div>
      {communityId && <RequirementPicker communityId={communityId} policy={policy} />}
      <Choices
        title={communityId ? 'Or start from a ready policy' : 'Start from a ready policy'}
        choices={ready.map(({ id, title, summary }) => ({
          to: `?policy=${id}`,
          name: title,
          text: summary,
        }))}
      />
      <Choices title="Or pick from the catalogue" choices={[own, ...others]} />
    </Stack>
  );
}

function Choices({
  title,
  choices,
}: {
  title: string;
  choices: { to: string; name: string; text: string }[];
}): ReactNode {
  return (
    <Stack gap="xs">
      <Title order={3}>{title}</Title>
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3 }} spacing="sm">
        {choices.map(({ to, name, text }) => (
          <Card key={to} component={Link} to={to}>
            <Anchor component="span" fw={600}>
              {name}
            </Anchor>
            <Text size="sm" c="dimmed">
              {text}
            </Text>
          </Card>
        ))}
      </SimpleGrid>
    </Stack>
  );
}
