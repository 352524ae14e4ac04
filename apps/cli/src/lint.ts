import { localCheck } from '#catalogue';
import { counted } from '#rules';
import { explain, loadRuleFile } from '#sources';
import { EXIT, type ExitCode } from './exit-codes.js';
import { Terminal } from './terminal.js';
import { harmless } from './text.js';

export interface LintOptions {
  failOn: 'warning' | 'error';
  encoding?: string;
}

export async function lint(path: string, { failOn, encoding }: LintOptions): Promise<ExitCode> {
  const terminal = new Terminal();
  const { configs, problems } = await loadRuleFile(path, {
    encoding,
    remark: terminal.remark.bind(terminal),
  });
  for (const { settings, line, compile } of configs) {
    if (localCheck(compile())) continue;
    terminal.remark(
      `${path}:${line}: the ${settings.check_id} config is not applied by "imprimatur check": it needs a server`,
    );
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;

  const lines = problems.map((problem) => {
    const label = terminal.paint(problem.severity, problem.severity);
    return `${harmless(path)}:${problem.line}: ${label}: ${harmless(explain(problem))}\n`;
  });
  const totals = `${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}`;
  await terminal.print(
    `${lines.join('')}${harmless(path)}: ${problems.length > 0 ? totals : 'no problems'}\n`,
  );
  if (problems.some(({ pastLimit }) => pastLimit)) return EXIT.incomplete;
  return (failOn === 'warning' ? problems.length : errors) > 0 ? EXIT.findings : EXIT.clean;
}
