import { ActionIcon } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  label: string;
  Icon: LucideIcon;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ label, Icon, ...button }: Props): ReactNode {
  return (
    <ActionIcon variant="subtle" color="gray" size={36} aria-label={label} title={label} {...button}>
      <Icon size={16} />
    </ActionIcon>
  );
}
