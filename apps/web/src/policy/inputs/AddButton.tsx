import { Button } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';

export function AddButton({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <Button
      variant="subtle"
      size="compact-sm"
      w="fit-content"
      leftSection={<Plus size={14} />}
      onClick={onClick}
    >
      {children}
    </Button>
  );
}
