import { existsSync, fstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Inspectors } from '#inspection';
import { doubtAbout } from '#interchange';
import { counted, figure, type Severity } from '#rules';
import { type Entry, FactFinder, readDeposit, type Reading, readSources } from '#sources';
import { type AppliedCheck, examine, loadPolicy, toBareFiles, toRecords } from '#verdicts';
import { EXIT, type ExitCode } from './exit-codes.js';
import { describePartlySeen, type Format, type Presentation } from './formats/format.js';
import { chosenPolicy, type PolicyOptions } from './policies.js';
import { inUserLanguage, Terminal } from './terminal.js';
import { Totals } from './totals.js';

const FORMATS = {
  text: async (): Promise<Format> => (await import('./formats/text.js')).text,
  csv: async (): Promise<Format> => (await import('./formats/csv.js')).csv,
  html: async (): Promise<Format> => (await import('./formats/html.js')).html,
  jsonl: async (): Promise<Format> => (await import('./formats/jsonl.js')).jsonl,
};

const OUTPUT_BATCH_LENGTH = 64 * 1024;

export interface CheckOptions extends PolicyOptions {
  files?: string;
  download?: boolean;
  format: keyof typeof FORMATS;
  failOn: Severity;
  encoding?: string;
}

function requireSources(sources: string[], { files, download }: CheckOptions): void {
  if (files === undefined && sources.length === 0)
    throw new Error('name a source of records to check, or give a folder as --files');
  if (files !== undefined && sources.length > 1)
    throw new Error('--files takes one record, and several sources were named');
  if (download && (files !== undefined || !sources.some((source) => /^https?:\/\//i.test(source))))
    throw new Error(
      "--download is for a repository's address; for files on this computer, give --files alone",
    );
}

export async function check(
  sources: string[],
  options: CheckOptions,
  inspectors?: Inspectors,
): Promise<ExitCode> {
  const { files, encoding, download } = options;
  const { ruleFiles, rulesName } = chosenPolicy(options);
  requireSources(sources, options);
  const terminal = new Terminal();
  const reading: Reading = { encoding, download, remark: terminal.remark.bind(terminal) };
  const { configs } = await loadPolicy(ruleFiles, reading);
  const format = await FORMATS[options.format]();
  const view: Presentation = {
    rulesName,
    isDeposit: files !== undefined,
    paint: terminal.paint,
    word: inUserLanguage(),
  };
  const exclude = [
    ...ruleFiles.map((path) => statSync(path)),
    fstatSync(process.stdout.fd),
    fstatSync(process.stderr.fd),
  ];
  const deposit =
    files === undefined ? undefined : await readDeposit(files, sources[0], { ...reading, exclude });
  if (!deposit && sources.some((source) => existsSync(join(source, '/'))) && options.policy)
    terminal.remark(
      'imprimatur: a folder is searched for records; to judge its files as a deposit, give it as --files',
    );
  const batches = deposit ? [[deposit]] : readSources(sources, { ...reading, exclude });
  const checks = configs.flatMap(deposit?.isBare ? toBareFiles : toRecords);
  const finder = new FactFinder('only its name is at hand; give --files or --download', inspectors);
  return report(batches, checks, finder, { terminal, format, view, failOn: options.failOn });
}

async function report(
  batches: AsyncIterable<Entry[]> | Iterable<Entry[]>,
  checks: AppliedCheck[],
  finder: FactFinder,
  {
    terminal,
    format,
    view,
    failOn,
  }: { terminal: Terminal; format: Format; view: Presentation; failOn: Severity },
): Promise<ExitCode> {
  const inspecting = checks.flatMap(({ inspects }) => inspects ?? []);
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
  if (totals.checked > 0) return totals.exitCode(failOn);
  terminal.remark('imprimatur: no records were checked');
  return EXIT.incomplete;
}
