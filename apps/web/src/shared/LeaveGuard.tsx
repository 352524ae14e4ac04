import { Button, Group, Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { NavigationType, useBlocker } from 'react-router';

/** The options of a navigation that follows a save, and so needs no question. */
export const AFTER_SAVING = { state: 'saved', replace: true };

interface Props {
  /** Whether going to this path, or out of the site, would lose work. It is asked at that moment. */
  when: (path?: string) => boolean;
  /** What would be lost. */
  children?: string;
}

export function LeaveGuard({
  when,
  children = 'What you have entered here will be lost.',
}: Props): ReactNode {
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to, historyAction }) =>
      when(to.pathname) &&
      (from.pathname !== to.pathname || from.search !== to.search) &&
      !(historyAction === NavigationType.Replace && to.state === AFTER_SAVING.state),
  );
  useWindowEvent('beforeunload', (event) => {
    if (when()) event.preventDefault();
  });
  const stay = (): void => blocker.reset?.();
  return (
    <Modal opened={blocker.state === 'blocked'} onClose={stay} title="Leave without saving?">
      <Text size="sm">{children}</Text>
      <Group justify="flex-end" gap="xs" mt="md">
        <Button variant="default" onClick={stay} data-autofocus>
          Stay
        </Button>
        <Button color="red" onClick={() => blocker.proceed?.()}>
          Leave
        </Button>
      </Group>
    </Modal>
  );
}
