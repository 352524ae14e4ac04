import { fstatSync, statSync } from 'node:fs';
import { type LocalCheck, localCheck } from '#catalogue';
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
import { describeError, type Entry, explain, loadRuleFile, type Reading, readSources } from '#sources';
import { EXIT, type ExitCode } from './exit-codes.js';
import { describePartlySeen, type Format, type Presentation } from './formats/format.js';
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
  rules: string;
  format: keyof typeof FORMATS;
  failOn: Severity;
  encoding?: string;
}

interface AppliedCheck {
  id: string;
  run: LocalCheck;
}

async function loadChecks(path: string, reading: Reading): Promise<AppliedCheck[]> {
  const { configs, problems } = await loadRuleFile(path, reading);
  const { remark } = reading;
  for (const problem of problems) {
    remark(`${path}:${problem.line}: ${problem.severity}: ${explain(problem)}`);
  }
  if (problems.some(({ severity }) => severity === 'error')) {
    throw new Error(`${path} has errors, so nothing was checked`);
  }
  const checks: AppliedCheck[] = [];
  for (const { settings, line, compile } of configs) {
    const notApplied = `${path}:${line}: the ${settings.check_id} config is not applied`;
    if (!settings.enabled) remark(`${notApplied}: it is disabled`);
    else if (settings.target_type !== 'record') remark(`${notApplied}: its target_type is community`);
    else {
      const run = localCheck(compile());
      if (run) checks.push({ id: settings.check_id, run });
      else remark(`${notApplied}: it needs a server`);
    }
  }
  if (checks.length === 0) throw new Error(`no config in ${path} applies to records, so nothing was checked`);
  return checks;
}

function userLanguages(): string[] {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  return [(LC_ALL || LC_MESSAGES || LANG || 'en').replace(/[.@].*/, '').replace('_', '-')];
}

/** A check that crashes on one record costs that record only. */
async function examine(
  entry: Entry,
  checks: AppliedCheck[],
): Promise<Verdict | { source: string; fault: string }> {
  if ('fault' in entry) return entry;
  const record = withoutInternalNotes(entry.record);
  // A rule file stands for one community, so its configs share a budget as they do on a server.
  const budget = new Budget();
  const results: CheckResult[] = [];
  for (const { id, run } of checks) {
    try {
      results.push(await run(record, budget));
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
  const terminal = new Terminal();
  const reading: Reading = { encoding: options.encoding, remark: terminal.remark.bind(terminal) };
  const checks = await loadChecks(options.rules, reading);
  const format = await FORMATS[options.format]();
  const languages = userLanguages();
  const view: Presentation = {
    rulesName: options.rules,
    paint: terminal.paint,
    word: (text) => localise(text, languages),
  };
  const batches = readSources(sources, {
    ...reading,
    exclude: [statSync(options.rules), fstatSync(process.stdout.fd), fstatSync(process.stderr.fd)],
  });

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
      const verdict = await examine(entry, checks);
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
      if (output.length > OUTPUT_BATCH_LENGTH) await flush();
    }
    await flush();
  }
  terminal.stopProgress();
  await terminal.print(output + (format.end?.(totals, view) ?? ''));
  if (!format.end && totals.partlySeen > 0) terminal.remark(`imprimatur: ${describePartlySeen(totals)}`);
  if (totals.checked > 0) return exitCodeOf(totals, options.failOn);
  terminal.remark('imprimatur: no records were checked');
  return EXIT.incomplete;
}
