import { fstatSync } from 'node:fs';
import { counted, figure } from '#rules';
import { describeError, readSources } from '#sources';
import { EXIT, type ExitCode } from '../exit-codes.js';
import { Terminal } from '../terminal.js';
import { inBatches, type Outgoing } from './batches.js';
import { BatchRefused, Destination, type Outcome } from './destination.js';

export interface ImportOptions {
  server: string;
  community: string;
  token?: string;
  encoding?: string;
}

type Report = (source: string, outcome: Outcome) => void;

function tokenFrom(options: ImportOptions): string {
  const { IMPRIMATUR_TOKEN, IMPRIMATUR_ADMIN_TOKEN } = process.env;
  const token = [options.token, IMPRIMATUR_TOKEN, IMPRIMATUR_ADMIN_TOKEN].find((given) => given?.trim());
  if (token === undefined)
    throw new Error("give an administrator's token with --token or in IMPRIMATUR_TOKEN");
  return token.trim();
}

/** Halves a batch that is refused as a whole, until the record to blame stands alone. */
async function deliver(batch: Outgoing[], destination: Destination, report: Report): Promise<void> {
  let outcomes: Outcome[];
  try {
    outcomes = await destination.send(batch.map(({ json }) => json));
  } catch (error) {
    if (!(error instanceof BatchRefused)) throw error;
    if (batch.length > 1) {
      const half = Math.ceil(batch.length / 2);
      await deliver(batch.slice(0, half), destination, report);
      return deliver(batch.slice(half), destination, report);
    }
    outcomes = [{ fault: error.message }];
  }
  for (const [index, outcome] of outcomes.entries()) report(batch[index]?.source ?? '', outcome);
}

export async function importRecords(sources: string[], options: ImportOptions): Promise<ExitCode> {
  const destination = new Destination(options.server, options.community, tokenFrom(options));
  // A wrong address, token or community shows before any source is read.
  await destination.send([]);

  const terminal = new Terminal();
  const counts = { added: 0, known: 0, failed: 0 };
  const summary = (): string =>
    `Imported ${counted(counts.added, 'record')}; ${figure(counts.known)} already there, ${figure(counts.failed)} not imported`;
  const report: Report = (source, outcome) => {
    if ('added' in outcome) counts[outcome.added ? 'added' : 'known']++;
    else {
      counts.failed++;
      terminal.remark(`${source}: not imported: ${outcome.fault}`);
    }
  };
  const entries = readSources(sources, {
    remark: terminal.remark.bind(terminal),
    encoding: options.encoding,
    exclude: [fstatSync(process.stdout.fd), fstatSync(process.stderr.fd)],
  });
  const batches = inBatches(entries, (source, fault) => {
    report(source, { fault });
  });

  let stopped = false;
  terminal.startProgress(summary);
  try {
    for await (const batch of batches) await deliver(batch, destination, report);
  } catch (error) {
    stopped = true;
    terminal.remark(`imprimatur: stopped early: ${describeError(error)}`);
    terminal.remark('imprimatur: run it again to go on; no record is added twice');
  }
  terminal.stopProgress();
  await terminal.print(`${summary()}\n`);
  return stopped || counts.failed > 0 || counts.added + counts.known === 0 ? EXIT.incomplete : EXIT.clean;
}
