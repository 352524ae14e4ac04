import { existsSync, fstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { doubtAbout } from '#interchange';
import {
  Budget,
  type CheckResult,
  counted,
  figure,
  localise,
  OverBudget,
  type Severity,
  withoutInternalNotes,
} from '#rules';
import {
  describeError,
  type Entry,
  FactFinder,
  type FileConfig,
  readDeposit,
  type Reading,
  readSources,
  type RecordFacts,
} from '#sources';
import { type AppliedCheck, loadConfigs, toBareFiles, toRecords } from './applied-checks.js';
import { EXIT, type ExitCode } from './exit-codes.js';
import { describePartlySeen, type Format, type Presentation } from './formats/format.js';
import { pathOfPolicy, policyNeeded } from './policies.js';
import { Terminal } from './terminal.js';
import { Totals } from './totals.js';
import { judge, rank, type Verdict } from './verdict.js';

const FORMATS = {
  text: async (): Promise<Format> => (await import('./formats/text.js')).text,
  csv: async (): Promise<Format> => (await import('./formats/csv.js')).csv,
  html: async (): Promise<Format> => (await import('./formats/html.js')).html,
  jsonl: async (): Promise<Format> => (await import('./formats/jsonl.js')).jsonl,
};

const OUTPUT_BATCH_LENGTH = 64 * 1024;

export interface CheckOptions {
  rules?: string;
  policy?: string[];
  files?: string;
  download?: boolean;
  format: keyof typeof FORMATS;
  failOn: Severity;
  encoding?: string;
}

function requireSources(sources: string[], { files, download }: CheckOptions): void {
  if (files === undefined && sources.length === 0)
    throw new Error('name the records to check, or give a folder as --files');
  if (files !== undefined && sources.length > 1)
    throw new Error('--files takes one record, and several sources were named');
  if (download && (files !== undefined || !sources.some((source) => /^https?:\/\//i.test(source))))
    throw new Error(
      "--download is for a repository's address; for files on this computer, give --files alone",
    );
}

function userLanguages(): string[] {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  return [(LC_ALL || LC_MESSAGES || LANG || 'en').replace(/[.@].*/, '').replace('_', '-')];
}

/** A check that crashes on one record costs that record only. */
async function examine(
  entry: Entry,
  checks: AppliedCheck[],
  facts: RecordFacts | undefined,
): Promise<Verdict | { source: string; fault: string }> {
  if ('fault' in entry) return entry;
  const record = withoutInternalNotes(entry.record);
  // A rule file stands for one community, so its configs share a budget as they do on a server.
  const budget = new Budget();
  const results: CheckResult[] = [];
  for (const { id, run, inspects } of checks) {
    try {
      results.push(await run(record, budget, inspects && facts?.of(inspects)));
    } catch (error) {
      if (error instanceof OverBudget) return { source: entry.source, fault: error.message };
      return { source: entry.source, fault: `the check ${id} crashed: ${describeError(error)}` };
    }
  }
  return judge(entry, results);
}

function exitCodeOf({ unchecked, gravestFound, gravestSkipped }: Totals, failOn: Severity): ExitCode {
  if (unchecked > 0 || rank(gravestSkipped) >= rank(failOn)) return EXIT.incomplete;
  return rank(gravestFound) >= rank(failOn) ? EXIT.findings : EXIT.clean;
}

export async function check(sources: string[], options: CheckOptions): Promise<ExitCode> {
  const { rules, policy = [], files, encoding, download } = options;
  const ruleFiles = [...policy.map(pathOfPolicy), ...(rules === undefined ? [] : [rules])];
  if (ruleFiles.length === 0) throw policyNeeded('give --policy NAME, or a file of your own as --rules');
  requireSources(sources, options);
  const terminal = new Terminal();
  const reading: Reading = { encoding, download, remark: terminal.remark.bind(terminal) };
  const configs: FileConfig[] = [];
  for (const path of ruleFiles) configs.push(...(await loadConfigs(path, reading)));
  const format = await FORMATS[options.format]();
  const languages = userLanguages();
  const view: Presentation = {
    rulesName: [...policy, ...(rules === undefined ? [] : [rules])].join(' and '),
    isDeposit: files !== undefined,
    paint: terminal.paint,
    word: (text) => localise(text, languages),
  };
  const exclude = [
    ...ruleFiles.map((path) => statSync(path)),
    fstatSync(process.stdout.fd),
    fstatSync(process.stderr.fd),
  ];
  const deposit =
    files === undefined ? undefined : await readDeposit(files, sources[0], { ...reading, exclude });
  if (!deposit && sources.some((source) => existsSync(join(source, '/'))) && policy.length > 0)
    terminal.remark(
      'imprimatur: a folder is searched for records; to judge its files as a deposit, give it as --files',
    );
  const batches = deposit ? [[deposit]] : readSources(sources, { ...reading, exclude });
  const checks = configs.flatMap(deposit?.isBare ? toBareFiles : toRecords);
  return report(batches, checks, { terminal, format, view, failOn: options.failOn });
}

async function report(
  batches: AsyncIterable<Entry[]> | Iterable<Entry[]>,
  checks: AppliedCheck[],
  {
    terminal,
    format,
    view,
    failOn,
  }: { terminal: Terminal; format: Format; view: Presentation; failOn: Severity },
): Promise<ExitCode> {
  const inspecting = checks.flatMap(({ inspects }) => inspects ?? []);
  const finder = new FactFinder();
  const totals = new Totals();
  terminal.startProgress(
    () => `Checked ${counted(totals.checked, 'record')}, ${figure(totals.records.error)} with errors`,
  );
  let output = format.start?.(view) ?? '';
  const flush = (): Promise<void> => {
    const text = output;
    output = '';
    return terminal.print(text);
  };
  for await (const entries of batches) {
    for (const entry of entries) {
      const facts =
        inspecting.length > 0 && 'record' in entry ? await finder.factsOf(entry, inspecting) : undefined;
      for (const fault of facts?.faults ?? []) {
        totals.addFault({ source: entry.source, fault });
        terminal.remark(`${entry.source}: ${fault}`);
      }
      const verdict = await examine(entry, checks, facts);
      if ('fault' in verdict) {
        totals.addFault(verdict);
        await flush();
        terminal.remark(`${verdict.source}: not checked: ${verdict.fault}`);
        continue;
      }
      const doubt = doubtAbout(verdict.record);
      if (doubt) terminal.remark(`${verdict.source}: checked, but ${doubt}, so it may not be a record`);
      totals.add(verdict);
      output += format.record(verdict, view);
      if (verdict.total > verdict.diagnostics.length) {
        const kept = `${figure(verdict.diagnostics.length)} of ${figure(verdict.total)}`;
        terminal.remark(`${verdict.source}: only ${kept} findings are listed, which is the limit`);
      }
      if (facts || output.length > OUTPUT_BATCH_LENGTH) await flush();
    }
    await flush();
  }
  finder.close();
  terminal.stopProgress();
  await terminal.print(output + (format.end?.(totals, view) ?? ''));
  if (!format.end && totals.partlySeen > 0) terminal.remark(`imprimatur: ${describePartlySeen(totals)}`);
  if (totals.checked > 0) return exitCodeOf(totals, failOn);
  terminal.remark('imprimatur: no records were checked');
  return EXIT.incomplete;
}
