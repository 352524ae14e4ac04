import { Anchor, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { Link, useNavigate, useParams } from 'react-router';
import { ApiError } from '../api/client';
import { refreshAll } from '../api/query-client';
import { isUnderWay } from '../checks/runs';
import { Failure } from '../shared/Failure';
import { Loaded } from '../shared/Loaded';
import { notifyFailure } from '../shared/notify';
import { Page } from '../shared/Page';
import './deposit.css';
import { DepositForm } from './DepositForm';
import { DraftEditor } from './model/editor';
import { EditorContext, useDeposit, useEditor } from './use-deposit';

export function DepositPage(): ReactNode {
  const { id: given } = useParams();
  const id = given === 'new' ? undefined : given;
  const start = (): { id?: string; key: number; editor: DraftEditor } => ({
    id,
    key: Math.random(),
    editor: new DraftEditor(id),
  });
  const [open, setOpen] = useState(start);
  if (open.id !== id) setOpen(id !== undefined && id === open.editor.id ? { ...open, id } : start());
  return (
    <EditorContext value={open.editor} key={open.key}>
      <Draft visit={open.key} isAddressed={id !== undefined} />
    </EditorContext>
  );
}

function Draft({ visit, isAddressed }: { visit: number; isAddressed: boolean }): ReactNode {
  const editor = useEditor();
  const navigate = useNavigate();
  const id = useDeposit(({ draft }) => draft?.id);
  const pause = useDeposit(({ checks }) => {
    const unfinished =
      checks?.hits.filter(({ status }) => status === 'pending' || status === 'running') ?? [];
    if (unfinished.length === 0) return false;
    // People take longer than services.
    return unfinished.some(isUnderWay) ? 2000 : 20_000;
  });
  const query = useQuery({
    queryKey: ['deposit', visit],
    queryFn: () => editor.refresh().then(() => true),
    refetchInterval: ({ state }) =>
      state.error instanceof ApiError && state.error.status === 404 ? false : pause,
    gcTime: 0,
  });

  useEffect(() => {
    if (id && !isAddressed) void navigate(`/uploads/${id}`, { replace: true, preventScrollReset: true });
  }, [id, isAddressed, navigate]);
  useEffect(
    () => () => {
      if (editor.id === undefined || editor.finished) return;
      editor.discardIfBlank().then(() => (editor.finished ? refreshAll() : undefined), notifyFailure);
    },
    [editor],
  );

  const isGone = query.error instanceof ApiError && query.error.status === 404;
  const hint = isGone && (
    <Text size="sm">
      The draft may have been deleted or published.{' '}
      <Anchor component={Link} to={`/records/${editor.id ?? ''}`} inherit underline="always">
        Look for the published record
      </Anchor>
    </Text>
  );
  if (!query.data) {
    return (
      <Page title="Upload">
        <Loaded query={query}>{() => null}</Loaded>
        {hint}
      </Page>
    );
  }
  return (
    <DepositForm>
      {query.error && (
        <Failure
          error={query.error}
          title="This page may be out of date"
          onRetry={() => void query.refetch()}
        />
      )}
      {hint}
    </DepositForm>
  );
}
