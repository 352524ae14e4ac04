import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { SeverityCount, StandingBadge } from '../../shared/Severity';
import type { Finding } from '../model/findings';

export function Counts({ findings }: { findings: Finding[] }): ReactNode {
  const standing = findings.filter(({ excused }) => !excused);
  const waived = findings.length - standing.length;
  return (
    <Group gap={6} component="span">
      {(['error', 'warning', 'info'] as const).map((severity) => (
        <SeverityCount
          key={severity}
          severity={severity}
          count={standing.filter((finding) => finding.severity === severity).length}
        />
      ))}
      {waived > 0 && <StandingBadge of="skipped">{waived} waived</StandingBadge>}
    </Group>
  );
}
