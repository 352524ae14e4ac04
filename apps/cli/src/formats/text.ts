import { counted, figure, shorten, type Text } from '#rules';
import type { Verdict } from '#verdicts';
import { harmless } from '../text.js';
import type { Totals } from '../totals.js';
import {
  describeFix,
  describePartlySeen,
  describeValues,
  type Format,
  type Presentation,
  titleOf,
} from './format.js';

const INDENT = ' '.repeat('  warning  '.length);

function record(verdict: Verdict, view: Presentation): string {
  const lines = findingLines(verdict, view);
  if (lines.length === 0) return '';
  const heading = [verdict.id, shorten(titleOf(verdict.record), 80)].filter(Boolean).join('  ');
  return `${[`${view.paint('strong', harmless(verdict.source))}  ${harmless(heading)}`.trimEnd(), ...lines].join('\n')}\n\n`;
}

export function findingLines(verdict: Verdict, view: Presentation): string[] {
  const { paint, word } = view;
  const { diagnostics, total, skipped } = verdict;
  const lines: string[] = [];
  const unread = new Set<Text>();
  for (const diagnostic of diagnostics) {
    const { severity, message, rule_id, error_path } = diagnostic;
    // Each check says for itself what it did not read.
    if (rule_id === 'not-read' && unread.size === unread.add(message).size) continue;
    // In a folder, the message has the file's name.
    const field = view.isDeposit && error_path[0].startsWith('files.entries') ? '' : ` ${error_path[0]}`;
    const where = paint('faint', harmless(`[${rule_id}]${field}`));
    lines.push(`  ${paint(severity, severity.padEnd(7))}  ${harmless(word(message))}  ${where}`);
    for (const value of describeValues(diagnostic)) lines.push(INDENT + paint('faint', harmless(value)));
    for (const line of describeFix(diagnostic, verdict, view)) lines.push(INDENT + harmless(line));
  }
  if (total > diagnostics.length) {
    lines.push(`  and ${figure(total - diagnostics.length)} more, ${figure(total)} in all`);
  }
  for (const reason of new Set(skipped.map((rule) => rule.reason))) {
    const rule_id = [
      ...new Set(skipped.flatMap((rule) => (rule.reason === reason ? rule.rule_id : []))),
    ].join(', ');
    lines.push(
      `  ${paint('warning', 'skipped')}  ${harmless(reason)}  ${paint('faint', harmless(`[${rule_id}]`))}`,
    );
  }
  return lines;
}

function ruleTable(totals: Totals, { paint, isDeposit }: Presentation): string[] {
  const rules = totals.rules();
  if (rules.length === 0 || isDeposit) return [];
  const width = Math.max('Skipped'.length, figure(totals.checked).length);
  const columns = (cells: string[]): string => cells.map((cell) => cell.padStart(width)).join('  ');
  const rows = rules.map(({ id, severity, failed, passed, skipped }) => {
    const label = severity ? paint(severity, severity.padEnd(8)) : ' '.repeat(8);
    return `${columns([failed, passed, skipped].map(figure))}  ${label}  ${harmless(id)}`;
  });
  return [paint('strong', `${columns(['Failed', 'Passed', 'Skipped'])}  Severity  Rule`), ...rows, ''];
}

function end(totals: Totals, view: Presentation): string {
  const { checked, unchecked, records } = totals;
  if (checked === 0) return '';
  const parts = [
    records.error > 0 && view.paint('error', `${figure(records.error)} with errors`),
    records.warning > 0 && view.paint('warning', `${figure(records.warning)} with warnings at worst`),
    records.incomplete > 0 && view.paint('warning', `${figure(records.incomplete)} incomplete`),
    records.info > 0 && view.paint('info', `${figure(records.info)} with information only`),
    records.clean > 0 && view.paint('good', `${figure(records.clean)} with no findings`),
  ].filter(Boolean);
  const lines = [...ruleTable(totals, view), `Checked ${counted(checked, 'record')}: ${parts.join(', ')}.`];
  if (totals.partlySeen > 0)
    lines.push(
      view.paint('warning', view.isDeposit ? 'Not everything could be checked.' : describePartlySeen(totals)),
    );
  if (unchecked > 0) lines.push(view.paint('error', `${counted(unchecked, 'input')} could not be checked.`));
  return `${lines.join('\n')}\n`;
}

export const text: Format = { record, end };
