import { Button, Group, Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { NavigationType, useBlocker } from 'react-router';

/** The options of a navigation that follows a save, and so needs no question. */
export const AFTER_SAVING = { state: 'saved', replace: true };

export function UnsavedGuard({ when }: { when: boolean }): ReactNode {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation, historyAction }) =>
      when &&
      currentLocation.pathname !== nextLocation.pathname &&
      !(historyAction === NavigationType.Replace && nextLocation.state === AFTER_SAVING.state),
  );
  useWindowEvent('beforeunload', (event) => {
    if (when) event.preventDefault();
  });
  const stay = (): void => blocker.reset?.();
  return (
    <Modal opened={blocker.state === 'blocked'} onClose={stay} title="Leave without saving?">
      <Text size="sm">What you have entered here will be lost.</Text>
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
