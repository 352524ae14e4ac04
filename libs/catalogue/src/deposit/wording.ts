import { counted, figure } from '#rules';

/** "a, b and c", or "a, b, c and 12 more". */
export function listOf(names: readonly string[], most = 3): string {
  const shown =
    names.length > most + 1 ? [...names.slice(0, most), `${figure(names.length - most)} more`] : names;
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} and ${shown.slice(-1).join('')}`;
}

/** To follow the first of `count`: " and 212 more rows", or nothing. */
export function andMore(count: number, noun: string): string {
  return count > 1 ? ` and ${counted(count - 1, `more ${noun}`)}` : '';
}
