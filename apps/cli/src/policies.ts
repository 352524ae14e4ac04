import { readFileSync, writeFileSync } from 'node:fs';
import { readyPolicies, readyPolicyPath } from '#catalogue';
import { nearest, quote } from '#rules';
import { UsageError } from './exit-codes.js';
import { harmless } from './text.js';

const WRITTEN = 'policy.yaml';

export interface PolicyOptions {
  rules?: string;
  policy?: string[];
}

export function chosenPolicy({ rules, policy = [] }: PolicyOptions): {
  ruleFiles: string[];
  rulesName: string;
} {
  const own = rules === undefined ? [] : [rules];
  if (policy.length + own.length === 0)
    throw policyNeeded('give --policy NAME, or a file of your own as --rules');
  return { ruleFiles: [...policy.map(pathOfPolicy), ...own], rulesName: [...policy, ...own].join(' and ') };
}

function policyNeeded(advice: string): UsageError {
  const width = Math.max(...readyPolicies().map(({ id }) => id.length));
  const rows = readyPolicies().map(({ id, summary }) => `  ${id.padEnd(width)}  ${summary}`);
  return new UsageError([`imprimatur: ${advice}. The ready policies are:`, ...rows, ''].join('\n'));
}

function pathOfPolicy(name: string): string {
  const path = readyPolicyPath(name);
  if (path) return path;
  const guess = nearest(
    name,
    readyPolicies().map(({ id }) => id),
  );
  const hint = /[./]/.test(name) ? 'give a file as --rules' : `the nearest is ${guess}`;
  throw policyNeeded(`there is no policy ${harmless(quote(name))}; ${hint}`);
}

export function init(name: string | undefined): void {
  if (name === undefined) throw policyNeeded('name the policy to start from');
  try {
    writeFileSync(WRITTEN, readFileSync(pathOfPolicy(name)), { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    // eslint-disable-next-line preserve-caught-error -- a cause would be printed a second time
    throw new Error(`${WRITTEN} is there already, and is kept; move it away first`);
  }
  process.stdout.write(
    `Wrote ${WRITTEN}. Edit it, then run:\n  imprimatur lint ${WRITTEN}\n  imprimatur check --rules ${WRITTEN} --files FOLDER\n`,
  );
}
