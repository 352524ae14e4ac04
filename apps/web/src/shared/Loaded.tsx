import { Skeleton, Stack } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Failure } from './Failure';
import { Page } from './Page';

/** A query's loading and error states. What has been shown stays when a later refresh fails. */
export function Loaded<Data>({
  query,
  page,
  children,
}: {
  query: UseQueryResult<Data>;
  /** Where the whole page depends on the query: its title if that fails. */
  page?: string;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Loading />;
  const failure = <Failure error={query.error} onRetry={() => void query.refetch()} />;
  return page ? <Page title={page}>{failure}</Page> : failure;
}

export function Loading(): ReactNode {
  return (
    <Stack gap="sm" role="status" aria-label="Loading">
      <Skeleton height={24} width="40%" />
      <Skeleton height={56} />
      <Skeleton height={56} />
    </Stack>
  );
}
