import { Badge, type BadgeProps } from '@mantine/core';
import {
  CircleCheck,
  CircleDashed,
  CircleX,
  Clock,
  Info,
  type LucideIcon,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Severity } from '#rules';
import type { Schema } from '../api/client';
import { counted } from './format';

interface Look {
  color: string;
  Icon: LucideIcon;
  word: string;
}

/** Each has its own icon and word, so that colour never carries the meaning alone. */
export const LOOKS = {
  error: { color: 'red', Icon: CircleX, word: 'Error' },
  warning: { color: 'yellow', Icon: TriangleAlert, word: 'Warning' },
  info: { color: 'ink', Icon: Info, word: 'Hint' },
  passed: { color: 'green', Icon: CircleCheck, word: 'Passed' },
  pending: { color: 'gray', Icon: Clock, word: 'Pending' },
  skipped: { color: 'gray', Icon: CircleDashed, word: 'Skipped' },
} satisfies Record<string, Look>;

export type Standing = keyof typeof LOOKS;

export function StandingIcon({
  of,
  size = 18,
  label = LOOKS[of].word,
}: {
  of: Standing;
  size?: number;
  label?: string;
}): ReactNode {
  const { Icon, color } = LOOKS[of];
  return <Icon size={size} color={`var(--mantine-color-${color}-7)`} role="img" aria-label={label} />;
}

export function StandingBadge({
  of,
  children,
  ...badge
}: { of: Standing; children?: ReactNode } & BadgeProps): ReactNode {
  const { Icon, color, word } = LOOKS[of];
  return (
    <Badge component="span" color={color} leftSection={<Icon size={13} />} flex="none" {...badge}>
      {children ?? word}
    </Badge>
  );
}

/** "2 errors", "1 warning", "3 hints"; nothing for none. */
export function SeverityCount({ severity, count }: { severity: Severity; count: number }): ReactNode {
  return (
    count > 0 && (
      <StandingBadge of={severity}>{counted(count, LOOKS[severity].word.toLowerCase())}</StandingBadge>
    )
  );
}

/** The state of a draft's, record's or request's checks, for a list. */
export function CheckState({ summary }: { summary: Schema<'ChecksSummary'> | undefined }): ReactNode {
  if (!summary || summary.state === 'none') return null;
  const { state, blocking, errors, warnings } = summary;
  if (state === 'passed') return <StandingBadge of="passed">Checks passed</StandingBadge>;
  if (state === 'pending') return <StandingBadge of="pending">Checks pending</StandingBadge>;
  if (blocking)
    return (
      <StandingBadge of="error">{errors > 0 ? counted(errors, 'error') : 'Check unfinished'}</StandingBadge>
    );
  const words =
    errors > 0 ? 'Errors waived' : warnings > 0 ? counted(warnings, 'warning') : 'Check unfinished';
  return <StandingBadge of="warning">{words}</StandingBadge>;
}
