import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Audit } from './audit';

const STATES: Record<Audit['status'], [word: string, color: string]> = {
  pending: ['Waiting to start', 'ink'],
  running: ['Running', 'ink'],
  done: ['Finished', 'gray'],
  cancelled: ['Cancelled', 'gray'],
  error: ['Stopped by a fault', 'red'],
};

export function AuditState({ status }: Pick<Audit, 'status'>): ReactNode {
  const [word, color] = STATES[status];
  return (
    <Badge component="span" color={color} flex="none">
      {word}
    </Badge>
  );
}
