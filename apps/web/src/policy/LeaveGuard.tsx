import { Text } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import { NavigationType, useBlocker } from 'react-router';
import { Confirm } from '../shared/Confirm';

/** The state of a navigation that follows a save. */
export const SAVED = 'saved';

/** Rendered for as long as there is unsaved work. */
export function LeaveGuard(): ReactNode {
  const blocker = useBlocker(
    ({ nextLocation, historyAction }) => nextLocation.state !== SAVED || historyAction === NavigationType.Pop,
  );
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);
  if (blocker.state !== 'blocked') return null;
  return (
    <Confirm
      title="Leave without saving?"
      verb="Leave"
      danger
      onClose={() => blocker.reset()}
      onConfirm={() => {
        blocker.proceed();
        return Promise.resolve();
      }}
    >
      <Text>Your changes to this check will be lost.</Text>
    </Confirm>
  );
}
