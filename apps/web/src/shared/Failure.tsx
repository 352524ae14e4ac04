import { Alert, Button, Text } from '@mantine/core';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { ApiError } from '../api/client';

const TITLES: Record<number, string> = {
  0: 'No connection',
  401: 'Sign in to see this',
  403: 'You do not have access',
  404: 'Not found',
  410: 'Taken down',
};

interface Props {
  error: Error;
  title?: string;
  onRetry?: () => void;
}

export function Failure({ error, title, onRetry }: Props): ReactNode {
  const { pathname, search } = useLocation();
  const status = error instanceof ApiError ? error.status : 500;
  const needsAccount = status === 401 && title === undefined;
  return (
    <Alert
      color="red"
      icon={<CircleAlert size={20} />}
      title={title ?? TITLES[status] ?? 'That did not work'}
    >
      <Text size="sm">{needsAccount ? 'It is not open to the public.' : error.message}</Text>
      {needsAccount && (
        <Button component={Link} to="/sign-in" state={{ from: pathname + search }} mt="sm" size="xs">
          Sign in
        </Button>
      )}
      {onRetry && (status === 0 || status >= 500) && (
        <Button variant="default" mt="sm" size="xs" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}
