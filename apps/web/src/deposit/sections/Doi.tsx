import { Button, Stack, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { bareDoi } from '#rules';
import { api, ask } from '../../api/client';
import { useSiteOptions } from '../../api/session';
import { textAt } from '../../shared/record-fields';
import { TextAt } from '../fields/inputs';
import { useDeposit, useEditor, useSaving } from '../use-deposit';

const PATH = 'pids.doi.identifier';

export function Doi(): ReactNode {
  const editor = useEditor();
  const { gives_dois } = useSiteOptions();
  const doi = useDeposit(({ content }) => textAt(content, PATH));
  const isOurs = useDeposit(
    ({ content, draft }) =>
      draft !== undefined &&
      doi.endsWith(`/${draft.id}`) &&
      textAt(content, 'pids.doi.provider') === 'datacite',
  );
  const isEdit = useDeposit(({ draft }) => draft?.is_published === true);
  const published = useQuery({
    queryKey: ['record-page', editor.id],
    queryFn: () => ask(api.GET('/api/records/{id}', editor.address)),
    enabled: isEdit && isOurs,
  });
  const change = useSaving(async (method: 'post' | 'delete') => {
    await editor.save({ inPassing: true });
    await ask(api.request(method, '/api/records/{id}/draft/pids/doi', editor.address));
    await editor.refresh();
  });
  const button = (method: 'post' | 'delete', label: string): ReactNode => (
    <Button
      variant="default"
      size="xs"
      w="fit-content"
      loading={change.isPending}
      onClick={() => change.mutate(method)}
    >
      {label}
    </Button>
  );

  if (isOurs) {
    const isReserved = !isEdit || (published.isSuccess && textAt(published.data, PATH) !== doi);
    return (
      <Stack gap={6}>
        <TextInput
          label="DOI"
          description={isReserved && 'Reserved. It starts to work when the record is public.'}
          inputWrapperOrder={['label', 'input', 'description']}
          readOnly
          value={doi}
        />
        {isReserved && button('delete', 'Drop this DOI')}
      </Stack>
    );
  }
  return (
    <Stack gap={6}>
      <TextAt
        path={PATH}
        label="DOI, if it has one already"
        placeholder={gives_dois && !isEdit ? 'Otherwise it gets one when it is published' : '10.1234/example'}
        onTyped={(text) => {
          const identifier = bareDoi(text.trim());
          editor.set('pids.doi', identifier ? { identifier, provider: 'external' } : undefined);
        }}
      />
      {gives_dois && doi === '' && button('post', 'Reserve a DOI now')}
    </Stack>
  );
}
