import { Button } from '@mantine/core';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { Confirm } from './Confirm';

interface Props extends Omit<ComponentProps<typeof Confirm>, 'onClose'> {
  label: string;
  /** In a row of a list: makes the button small, and names the row to a screen reader. */
  row?: string;
}

/** A button that asks before it acts. */
export function ConfirmButton({ label, row, ...dialog }: Props): ReactNode {
  const [asking, setAsking] = useState(false);
  const inRow = row !== undefined;
  return (
    <>
      <Button
        size={inRow ? 'xs' : 'sm'}
        variant={inRow || dialog.danger ? 'default' : 'filled'}
        c={dialog.danger ? 'red.7' : undefined}
        aria-label={inRow ? `${label}: ${row}` : undefined}
        onClick={() => {
          setAsking(true);
        }}
      >
        {label}
      </Button>
      {asking && (
        <Confirm
          {...dialog}
          onClose={() => {
            setAsking(false);
          }}
        />
      )}
    </>
  );
}
