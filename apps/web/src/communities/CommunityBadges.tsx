import { Badge } from '@mantine/core';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { ROLES } from './roles';
import type { Community } from './use-community';

export function CommunityBadges({ community: { access, ui } }: { community: Community }): ReactNode {
  return (
    <>
      {access.visibility === 'restricted' && (
        <Badge component="span" color="gray" leftSection={<Lock size={12} />}>
          Restricted
        </Badge>
      )}
      {ui.role && <Badge component="span">Your role: {ROLES[ui.role].name}</Badge>}
    </>
  );
}
