import { useInterval } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';

const UNITS: [Intl.RelativeTimeFormatUnit, number][] = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];
const MONTH_MS = 30 * 86_400_000;
const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

/** "5 minutes ago", or after a month "on 17 May 2024". */
export function When({ at }: { at: string }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useInterval(() => setNow(Date.now()), 60_000, { autoInvoke: true });
  const date = new Date(at);
  const age = now - date.getTime();
  const unit = UNITS.find(([, ms]) => age >= ms);
  const recently = unit ? relative.format(-Math.floor(age / unit[1]), unit[0]) : 'just now';
  return (
    <time dateTime={at} title={date.toLocaleString()}>
      {age > MONTH_MS ? `on ${date.toLocaleDateString('en-GB', { dateStyle: 'long' })}` : recently}
    </time>
  );
}
