import { Box, Group, Text, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { refreshAll } from '../api/query-client';
import { ConfirmButton } from '../shared/ConfirmButton';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { AdminSection } from './AdminSection';

type Service = Schema<'Service'>;

export function ServicesPage(): ReactNode {
  const query = useQuery({ queryKey: ['services'], queryFn: () => ask(api.GET('/api/admin/services')) });
  return (
    <AdminSection
      title="Outside services"
      about="Any community’s managers can have their checks call these, which sends them its drafts and records."
      actions={<ServiceDialog />}
    >
      <Loaded query={query}>
        {(services) =>
          services.length === 0 ? (
            <Empty title="No services">
              Register a webhook or an F-UJI server, so that checks can call it.
            </Empty>
          ) : (
            <ul className="rows" aria-label="Services">
              {services.map((service) => (
                <li key={service.name}>
                  <ServiceRow service={service} />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </AdminSection>
  );
}

function ServiceRow({ service }: { service: Service }): ReactNode {
  const { name, url } = service;
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" miw={0}>
        <Text fw={600}>{name}</Text>
        <Text size="sm" c="dimmed">
          {url}
        </Text>
      </Box>
      <Group gap="xs">
        <ServiceDialog key={url} service={service} />
        <ConfirmButton
          label="Delete"
          row={name}
          title={`Delete the service “${name}”?`}
          verb="Delete"
          danger
          onConfirm={() =>
            ask(api.DELETE('/api/admin/services/{name}', { params: { path: { name } } })).then(refreshAll)
          }
        >
          <Text>That works only while no check names it.</Text>
        </ConfirmButton>
      </Group>
    </Group>
  );
}

/** Changes a service, or without one registers a new one. */
function ServiceDialog({ service }: { service?: Service }): ReactNode {
  const initial = { name: service?.name ?? '', url: service?.url ?? '', secret: '' };
  const [body, change] = useSetState(initial);

  async function save(): Promise<void> {
    const params = { path: { name: body.name } };
    await (service
      ? ask(
          api.PUT('/api/admin/services/{name}', {
            params,
            body: { ...body, secret: body.secret || undefined },
          }),
        )
      : ask(api.POST('/api/admin/services', { body })));
    await refreshAll();
    change(initial);
  }

  return (
    <ConfirmButton
      label={service ? 'Change' : 'Register a service'}
      row={service?.name}
      title={service ? `Change the service “${service.name}”` : 'Register a service'}
      verb="Save"
      onConfirm={save}
    >
      {!service && (
        <TextInput
          label="Name"
          description="Checks name it so. Letters, digits, dots, dashes and underscores."
          required
          data-autofocus
          value={body.name}
          onChange={({ currentTarget }) => change({ name: currentTarget.value })}
        />
      )}
      <TextInput
        label="Address"
        type="url"
        required
        value={body.url}
        onChange={({ currentTarget }) => change({ url: currentTarget.value })}
      />
      <TextInput
        label="Secret"
        type="password"
        autoComplete="new-password"
        description={
          service
            ? 'Leave it empty to keep the present one.'
            : 'It signs a webhook’s calls. For F-UJI, give user:password. It is never shown again.'
        }
        required={!service}
        value={body.secret}
        onChange={({ currentTarget }) => change({ secret: currentTarget.value })}
      />
    </ConfirmButton>
  );
}
