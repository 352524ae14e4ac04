import { setTimeout as sleep } from 'node:timers/promises';
import { Curator, defaultCacheFolder, type Review } from '#curate';
import { counted, type Severity } from '#rules';
import { describeError, openQueue, withoutSecrets, WrongSetUp } from '#sources';
import { loadPolicy } from '#verdicts';
import { EXIT, type ExitCode } from '../exit-codes.js';
import type { Presentation } from '../formats/format.js';
import { chosenPolicy, type PolicyOptions } from '../policies.js';
import { inUserLanguage, Terminal } from '../terminal.js';
import { Totals } from '../totals.js';
import { QUEUE_FORMATS } from './formats.js';

const DEFAULT_INTERVAL_MS = 600_000;

export interface CurateOptions extends PolicyOptions {
  format: keyof typeof QUEUE_FORMATS;
  failOn: Severity;
  download: boolean;
  comment?: boolean;
  accept?: boolean;
  watch?: boolean;
  /** In milliseconds. */
  interval?: number;
  encoding?: string;
}

/** The first signal lets a write that is under way end, and a second ends the process. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      if (controller.signal.aborted) process.exit(EXIT.incomplete);
      controller.abort();
    });
  }
  return controller.signal;
}

export async function curate(address: string, options: CurateOptions): Promise<ExitCode> {
  const {
    download,
    comment = false,
    accept = false,
    watch = false,
    interval = DEFAULT_INTERVAL_MS,
    encoding,
  } = options;
  const { ruleFiles, rulesName } = chosenPolicy(options);
  if (options.interval !== undefined && !watch) throw new Error('--interval is for --watch');
  if (watch && options.format === 'html')
    throw new Error('--watch would write page after page; for a page that stays fresh, run it from cron');
  const [terminal, stopping, word] = [new Terminal(), stopSignal(), inUserLanguage()];
  const remark = terminal.remark.bind(terminal);
  const policy = await loadPolicy(ruleFiles, { encoding, remark });
  if (accept && policy.leftOut.length > 0)
    remark('imprimatur: nothing will be accepted, since a check is left out');
  const duties = { download, comment, accept, word, cacheFolder: defaultCacheFolder() };
  const curator = new Curator(await openQueue(address, remark, stopping), policy, duties, stopping);
  const view: Presentation = { rulesName, isDeposit: true, paint: terminal.paint, word };
  const round = (): Promise<ExitCode> => reportRound(curator, options, view, terminal, stopping);

  await terminal.print(QUEUE_FORMATS[options.format].start ?? '');
  if (!watch) return round();
  for (let hasWorked = false; !stopping.aborted;) {
    try {
      await round();
      hasWorked = true;
    } catch (error) {
      if (error instanceof WrongSetUp && !hasWorked) throw error;
      remark(`imprimatur: ${withoutSecrets(describeError(error))}; the next round will try again`);
    }
    // It rejects only at a stop.
    await sleep(interval, undefined, { signal: stopping }).catch(() => undefined);
  }
  return EXIT.clean;
}

async function reportRound(
  curator: Curator,
  { format, failOn }: CurateOptions,
  view: Presentation,
  terminal: Terminal,
  stopping: AbortSignal,
): Promise<ExitCode> {
  const [report, totals] = [QUEUE_FORMATS[format].report(view), new Totals()];
  let reviewed = 0;
  const fail = (source: string, fault: string): void => {
    totals.addFault({ source, fault });
    terminal.remark(`${source}: ${fault}`);
  };
  const tell = (review: Review): Promise<void> => {
    reviewed += 1;
    if (review.verdict) totals.add(review.verdict);
    for (const problem of review.problems) fail(review.request.link, problem);
    return terminal.print(report.add(review));
  };
  terminal.startProgress(() => `Checked ${counted(reviewed, 'request')}`);
  try {
    const shortfall = await curator.round(tell);
    if (shortfall) fail('imprimatur', shortfall);
  } catch (error) {
    if (!stopping.aborted) throw error;
    fail('imprimatur', `stopped after ${counted(reviewed, 'request')}`);
    if (reviewed === 0) return EXIT.incomplete;
  } finally {
    terminal.stopProgress();
  }
  await terminal.print(report.end());
  return totals.exitCode(failOn);
}
