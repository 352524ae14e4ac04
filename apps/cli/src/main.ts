#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import type { CheckOptions } from './check.js';
import type { CurateOptions } from './curate/curate.js';
import { encodingOption } from './encoding-option.js';
import { EXIT, type ExitCode, UsageError } from './exit-codes.js';
import type { ImportOptions } from './import/import.js';
import type { LintOptions } from './lint.js';
import { harmless } from './text.js';

// Each command imports its own code, so that none pays for loading another's.

const { version } = createRequire(import.meta.url)('imprimatur/package.json') as { version: string };

const SOURCES =
  'a file, a folder, - for standard input, or the URL of an InvenioRDM search, record or community';
const REPOSITORY_HELP =
  '\nA URL is read with the token in IMPRIMATUR_REPOSITORY_TOKEN, and through HTTPS_PROXY, if set.';

const EXAMPLES = `
Examples:
  imprimatur check                                        list the ready policies
  imprimatur check --policy dataset --files my-data       judge a folder before it is uploaded
  imprimatur check --policy software --files . CITATION.cff
  imprimatur check --policy dataset --download https://zenodo.org/records/1234567
  imprimatur curate --policy dataset https://zenodo.org/communities/ocean
  imprimatur init dataset                                 write policy.yaml, to make it your own
  imprimatur check --rules policy.yaml --format html records.jsonl > report.html`;

const CURATE_HELP = `
It needs a curator's token in IMPRIMATUR_REPOSITORY_TOKEN. Without --comment or --accept it changes nothing.

Examples:
  imprimatur curate --policy dataset https://zenodo.org/communities/ocean
  imprimatur curate --rules policy.yaml --format html https://zenodo.org/communities/ocean > queue.html
  imprimatur curate --rules policy.yaml --comment --watch https://zenodo.org/communities/ocean`;

/** What is wrong with the arguments. It may quote an address, so it is printed at the end, without its secrets. */
let complaint = '';

const program = new Command('imprimatur')
  .description('Automated curation for research repositories.')
  .version(version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('Add --help for usage.')
  .configureOutput({
    writeErr: (text) => {
      complaint += text;
    },
  })
  .exitOverride();

function failOn(severities: string[]): Option {
  // Repeated from the rule language, which is not loaded before a command needs it.
  const synonyms = new Map([
    ['warn', 'warning'],
    ['fail', 'error'],
    ['failure', 'error'],
  ]);
  const option = new Option('--fail-on <severity>', 'exit 1 if anything is at or above this')
    .choices(severities)
    .default('error');
  const choose = option.parseArg?.bind(option);
  return option.argParser((name, earlier: string) => choose?.(synonyms.get(name) ?? name, earlier) ?? name);
}

/** A plugin may keep a timer or a connection open, which would keep a finished command from ending. */
async function exitWhenWritten(code: ExitCode): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
  // A write that failed reports it a moment later, and ends the process with its own code.
  await new Promise((resolve) => setImmediate(resolve));
  process.exit(code);
}

/** After a clean stop, a plugin's timer or a connection to a silent Redis must not keep the process alive. */
function endSoon(): void {
  setTimeout(() => process.exit(), 1000).unref();
}

function asMilliseconds(time: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh])$/.exec(time) ?? [];
  const ms = Number(amount) * 1000 * 60 ** 'smh'.indexOf(unit);
  if (ms > 0 && ms <= 86_400_000) return ms;
  throw new InvalidArgumentError('Give a time of up to a day with its unit, such as 30s, 10m or 2h.');
}

function onlyOnce(file: string, earlier: string | undefined): string {
  if (earlier !== undefined) program.error('error: give --rules once; one file can hold a list of configs');
  return file;
}

program
  .command('serve')
  .description('migrate the database and serve the API and the pages')
  .option('--demo', 'fill an empty database with made-up people, communities and records')
  .action(async (options: { demo?: boolean }) => {
    const { serve } = await import('../../api/src/serve.js');
    await serve(options);
    endSoon();
  });

program
  .command('worker')
  .description('run background jobs from the queues at REDIS_URL')
  .action(async () => {
    const { worker } = await import('../../worker/src/worker.js');
    await worker();
    endSoon();
  });

program
  .command('migrate')
  .description('bring the database schema up to date')
  .action(async () => {
    const { migrate } = await import('../../api/src/migrate.js');
    await migrate();
  });

/** With the options that `check` and `curate` share. */
function judging(name: string): Command {
  return program
    .command(name)
    .option(
      '--policy <name>',
      'a ready policy, such as dataset; may be repeated',
      (policy, earlier?: string[]) => [...new Set([...(earlier ?? []), policy])],
    )
    .option('--rules <file>', 'JSON or YAML: {"rules": [...]}, or a list of configs', onlyOnce)
    .addOption(
      new Option('--format <format>', 'the form of the report')
        .choices(['text', 'csv', 'html', 'jsonl'])
        .default('text'),
    )
    .addOption(failOn(['info', 'warning', 'error']))
    .addOption(encodingOption());
}

judging('check')
  .description('check records or a folder of files against a policy, with no server or database')
  .argument('[source...]', SOURCES)
  .option('--files <folder>', 'judge this folder as a deposit; the source, if any, is its record')
  .option('--download', "let the checks read the files of a repository's records")
  .addHelpText('after', EXAMPLES)
  .addHelpText('after', REPOSITORY_HELP)
  .addHelpText('after', '\nExit 0: nothing at or above --fail-on. 1: something is. 2: not all was checked.')
  .action(async (sources: string[], options: CheckOptions) => {
    // It starts while the checks are being loaded.
    const inspectors =
      options.files === undefined ? undefined : (await import('#inspection')).Inspectors.ofMachine().warmUp();
    const { check } = await import('./check.js');
    await exitWhenWritten(await check(sources, options, inspectors).finally(() => inspectors?.close()));
  });

judging('curate')
  .description('work the review queue of a community on Zenodo, InvenioRDM or Imprimatur')
  .argument('<address>', 'a community or one request, as a page or in the API')
  .option('--no-download', "leave the files' bytes alone")
  .option('--comment', 'tell each submitter what to change, and keep that up to date')
  .option('--accept', 'accept what passes everything; this publishes it, for good')
  .option('--watch', 'repeat until stopped')
  .option(
    '--interval <time>',
    'the pause between rounds, such as 30s, 10m (the default) or 2h',
    asMilliseconds,
  )
  .addHelpText('after', CURATE_HELP)
  .addHelpText(
    'after',
    '\nExit 0: nothing at or above --fail-on. 1: something is. 2: not all was checked or done.',
  )
  .action(async (address: string, options: CurateOptions) => {
    const { curate } = await import('./curate/curate.js');
    await exitWhenWritten(await curate(address, options));
  });

program
  .command('init')
  .description('write a ready policy to policy.yaml, for editing')
  .argument('[name]', 'the policy to start from; leave it out to list them')
  .action(async (name?: string) => {
    (await import('./policies.js')).init(name);
  });

program
  .command('lint')
  .description("list a rule file's faults and warnings, with line numbers")
  .argument('<file>', 'JSON or YAML: {"rules": [...]}, or a list of configs')
  .addOption(failOn(['warning', 'error']))
  .addOption(encodingOption())
  .action(async (file: string, options: LintOptions) => {
    const { lint } = await import('./lint.js');
    await exitWhenWritten(await lint(file, options));
  });

program
  .command('import')
  .description("load another repository's records into a community, unchecked, for an audit")
  .argument('<source...>', SOURCES)
  .requiredOption('--server <url>', 'the Imprimatur server')
  .requiredOption('--community <slug>', 'the community that takes them')
  .option('--token <token>', "an administrator's; by default IMPRIMATUR_TOKEN, else IMPRIMATUR_ADMIN_TOKEN")
  .addOption(encodingOption())
  .addHelpText('after', REPOSITORY_HELP)
  .addHelpText('after', '\nExit 0: every record is in the community. 2: not all are.')
  .action(async (sources: string[], options: ImportOptions) => {
    const { importRecords } = await import('./import/import.js');
    process.exitCode = await importRecords(sources, options);
  });

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError && error.exitCode === 0)) {
    const { describeError, withoutSecrets } = await import('#sources');
    const message =
      error instanceof CommanderError || error instanceof UsageError
        ? withoutSecrets(complaint || error.message)
        : `imprimatur: ${harmless(withoutSecrets(describeError(error)))}\n`;
    // A start that failed half-way may hold sockets open, so the process is ended outright.
    process.stderr.write(message, () => process.exit(EXIT.incomplete));
  }
}
