import { Button, Group, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, type RefObject, useEffect, useState } from 'react';
import { Failure } from './Failure';

interface Props {
  title: string;
  /** The words on the button that goes ahead. */
  verb: string;
  danger?: boolean;
  wide?: boolean;
  /** The dialog closes when it resolves, and shows why if it rejects. */
  onConfirm: () => Promise<unknown>;
  onClose: () => void;
  /** Where the focus goes afterwards, if that button lost it while it was busy. */
  opener?: RefObject<HTMLElement | null>;
  /** What will happen, and any inputs; the browser checks `required` ones. */
  children: ReactNode;
}

/** A dialog that is open for as long as it is rendered. */
export function Confirm({
  title,
  verb,
  danger,
  wide,
  onConfirm,
  onClose,
  opener,
  children,
}: Props): ReactNode {
  const action = useMutation({ mutationFn: onConfirm, onSuccess: onClose });
  useReturnFocus(opener);
  return (
    <Modal opened onClose={onClose} title={title} returnFocus={false} size={wide ? 'lg' : 'md'}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          // React would pass it on to a form that renders this dialog.
          event.stopPropagation();
          action.mutate();
        }}
      >
        <Stack>
          {children}
          {action.error && <Failure error={action.error} title="That did not work" />}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Go back
            </Button>
            <Button type="submit" color={danger ? 'red' : undefined} loading={action.isPending}>
              {verb}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

/** The library returns the focus only when a dialog closes without being removed. */
export function useReturnFocus(given?: Props['opener']): void {
  const [opener] = useState(() => given?.current ?? document.activeElement);
  useEffect(
    () => () => {
      // The action may have sent the focus elsewhere already, such as to the reasons for a refusal.
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    },
    [opener],
  );
}
