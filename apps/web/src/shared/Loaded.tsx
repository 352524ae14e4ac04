import { Skeleton, Stack } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Failure } from './Failure';

/** A query's loading and error states. What has been shown stays when a later refresh fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failure error={query.error} onRetry={() => void query.refetch()} /> : <Loading />;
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
