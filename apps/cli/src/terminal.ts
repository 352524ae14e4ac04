import { once } from 'node:events';
import { styleText } from 'node:util';
import { localise, type Severity, type Text } from '#rules';
import { describeError } from '#sources';
import { EXIT } from './exit-codes.js';
import { harmless } from './text.js';

const STYLES = {
  error: 'red',
  warning: 'yellow',
  info: 'blue',
  good: 'green',
  strong: 'bold',
  faint: 'dim',
} as const;

export type Paint = (style: Severity | 'good' | 'strong' | 'faint', text: string) => string;

const PROGRESS_INTERVAL_MS = 200;
const ERASE_LINE = '\r\u001b[K';

function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb';
}

/** The report goes to standard output; remarks and progress go to standard error. */
export class Terminal {
  readonly paint: Paint = wantsColour()
    ? (style, text): string => styleText(STYLES[style], text, { validateStream: false })
    : (_style, text): string => text;

  private timer: NodeJS.Timeout | undefined;
  private progressShown = false;

  constructor() {
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      this.stopProgress();
      if (error.code !== 'EPIPE') this.remark(`imprimatur: cannot write the report: ${describeError(error)}`);
      process.exit(EXIT.incomplete);
    });
    process.stderr.on('error', () => process.exit(EXIT.incomplete));
  }

  /** Waits for a slow reader, so that output never piles up in memory. */
  async print(text: string): Promise<void> {
    if (process.stderr.writableNeedDrain) await once(process.stderr, 'drain');
    if (text === '') return;
    if (process.stdout.isTTY) this.eraseProgress();
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }

  remark(line: string): void {
    this.eraseProgress();
    process.stderr.write(`${harmless(line)}\n`);
  }

  startProgress(describe: () => string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.timer = setInterval(() => {
      process.stderr.write(ERASE_LINE + describe().slice(0, (process.stderr.columns || 80) - 1));
      this.progressShown = true;
    }, PROGRESS_INTERVAL_MS).unref();
  }

  stopProgress(): void {
    clearInterval(this.timer);
    this.eraseProgress();
  }

  private eraseProgress(): void {
    if (this.progressShown) process.stderr.write(ERASE_LINE);
    this.progressShown = false;
  }
}

export function inUserLanguage(): (text: Text) => string {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const languages = [(LC_ALL || LC_MESSAGES || LANG || 'en').replace(/[.@].*/, '').replace('_', '-')];
  return (text) => localise(text, languages);
}
