import { Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useBlocker } from 'react-router';
import { Confirm } from '../shared/Confirm';
import { useEditor } from './use-deposit';

export function LeaveGuard(): ReactNode {
  const editor = useEditor();
  const blocker = useBlocker(
    ({ nextLocation }) => editor.wouldLoseWork && nextLocation.pathname !== `/uploads/${editor.id ?? 'new'}`,
  );
  useWindowEvent('beforeunload', (event) => {
    if (editor.wouldLoseWork) event.preventDefault();
  });
  if (blocker.state !== 'blocked') return null;
  return (
    <Confirm
      title="Leave without saving?"
      verb="Leave"
      danger
      onConfirm={() => {
        blocker.proceed();
        // The dialog goes with the page. Closing it now would call the navigation off.
        return new Promise(() => undefined);
      }}
      onClose={() => blocker.reset()}
    >
      <Text size="sm">Your unsaved changes and unfinished uploads will be lost.</Text>
    </Confirm>
  );
}
