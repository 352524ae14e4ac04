import { escapeHtml } from '#html';
import { counted, type Diagnostic, figure } from '#rules';
import type { Skipped, Verdict } from '#verdicts';
import { harmless } from '../text.js';
import type { RuleTotal, Totals } from '../totals.js';
import {
  describeFix,
  describePartlySeen,
  describeValues,
  type Format,
  type Presentation,
  titleOf,
} from './format.js';
import { STYLE } from './html-style.js';

interface Segment {
  tone: string;
  count: number;
  label: string;
}

const LEGEND = ['error', 'warning', 'info', 'passed', 'skipped'];

export function asText(text: string): string {
  return escapeHtml(harmless(text));
}

function badge(tone: string): string {
  return `<span class="badge ${tone}">${tone}</span>`;
}

function bar(segments: Segment[]): string {
  const shown = segments.filter(({ count }) => count > 0);
  let end = 0;
  const rectangles = shown.map(({ tone, count, label }) => {
    end += count;
    const tip = `<title>${figure(count)} ${label}</title>`;
    return `<rect class="${tone}" x="${end - count}" width="${count}" height="1">${tip}</rect>`;
  });
  const label = shown.map((segment) => `${figure(segment.count)} ${segment.label}`).join(', ');
  return `<svg role="img" aria-label="${label}" viewBox="0 0 ${end} 1" preserveAspectRatio="none">${rectangles.join('')}</svg>`;
}

export function pageStart(title: string, { rulesName }: Presentation, style = ''): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}${style}</style>
</head>
<body>
<header><h1>${title}</h1><p class="faint">Checked against <code>${asText(rulesName)}</code></p></header>
`;
}

function start(view: Presentation): string {
  return `${pageStart('Imprimatur report', view)}<main class="card"><h2>Records with findings or skipped rules</h2>\n`;
}

export function findingRows(verdict: Verdict, view: Presentation): string {
  return [
    ...verdict.diagnostics.map((diagnostic) => findingRow(diagnostic, verdict, view)),
    ...verdict.skipped.map(skippedRow),
  ].join('');
}

function findingRow(diagnostic: Diagnostic, verdict: Verdict, view: Presentation): string {
  const { severity, message, rule_id, error_path } = diagnostic;
  const details = [`[${rule_id}] ${error_path[0]}`, ...describeValues(diagnostic)]
    .map((detail) => `<small><code>${asText(detail)}</code></small>`)
    .join('');
  const fix = describeFix(diagnostic, verdict, view).map(asText).join('<br>');
  return `<tr><td>${badge(severity)}</td><td>${asText(view.word(message))}${details}${fix}</td></tr>`;
}

function skippedRow({ rule_id, reason }: Skipped): string {
  const rule = `<small><code>${asText(`[${rule_id}]`)}</code></small>`;
  return `<tr><td><span class="badge incomplete">skipped</span></td><td>${asText(reason)}${rule}</td></tr>`;
}

function record(verdict: Verdict, view: Presentation): string {
  const { id, source, worst, outcome, diagnostics, total } = verdict;
  const tone = outcome === 'incomplete' ? outcome : worst;
  if (tone === undefined) return '';
  const name = asText(titleOf(verdict.record) || 'Untitled record');
  const listed = total > diagnostics.length ? `, of which ${figure(diagnostics.length)} are listed` : '';
  const facts = asText([id, source, counted(total, 'finding') + listed].filter(Boolean).join(' · '));
  const rows = findingRows(verdict, view);
  return `<details><summary>${badge(tone)} ${name}<small>${facts}</small></summary><table>${rows}</table></details>\n`;
}

function overview(totals: Totals): string {
  const { checked, records, partlySeen } = totals;
  const segments = [
    { tone: 'error', count: records.error, label: 'with errors' },
    { tone: 'warning', count: records.warning, label: 'with warnings at worst' },
    ...(partlySeen > 0 ? [{ tone: 'incomplete', count: records.incomplete, label: 'incomplete' }] : []),
    { tone: 'info', count: records.info, label: 'with information only' },
    { tone: 'clean', count: records.clean, label: 'with no findings' },
  ];
  const figures = segments.map(
    ({ tone, count, label }) => `<p class="${tone}"><b>${figure(count)}</b>${label}</p>`,
  );
  const note = partlySeen > 0 ? `<small>${describePartlySeen(totals)}</small>` : '';
  return `<section class="card"><h2>${counted(checked, 'record')} checked</h2>
<div class="figures">${figures.join('')}</div>${bar(segments)}${note}</section>`;
}

function ruleRow(
  { id, title, severity, failed, passed, skipped }: RuleTotal,
  { word }: Presentation,
): string {
  const chart = bar([
    { tone: severity ?? 'error', count: failed, label: 'failed' },
    { tone: 'passed', count: passed, label: 'passed' },
    { tone: 'skipped', count: skipped, label: 'skipped' },
  ]);
  const name = `${asText(word(title))} ${severity ? badge(severity) : ''}<small><code>${asText(id)}</code></small>`;
  const numbers = [failed, passed, skipped].map((count) => `<td class="number">${figure(count)}</td>`);
  return `<tr><td>${name}</td><td class="chart">${chart}</td>${numbers.join('')}</tr>`;
}

function ruleChart(totals: Totals, view: Presentation): string {
  const rows = totals.rules().map((rule) => ruleRow(rule, view));
  if (rows.length === 0) return '';
  const legend = LEGEND.map((tone) => `<span class="${tone}">${tone}</span>`).join('');
  const headings = ['Failed', 'Passed', 'Skipped'].map((heading) => `<th class="number">${heading}</th>`);
  return `<section class="card"><h2>Records by rule</h2><div class="legend">${legend}</div>
<table><tr><th>Rule</th><th>Share of records</th>${headings.join('')}</tr>
${rows.join('\n')}
</table></section>`;
}

function faultList({ unchecked, firstFaults }: Totals): string {
  if (unchecked === 0) return '';
  const items = firstFaults.map(
    ({ source, fault }) => `<li><code>${asText(source)}</code> ${asText(fault)}</li>`,
  );
  if (unchecked > items.length) items.push(`<li>and ${figure(unchecked - items.length)} more</li>`);
  return `<section class="card"><h2>${counted(unchecked, 'input')} could not be checked</h2><ul>${items.join('')}</ul></section>`;
}

function end(totals: Totals, view: Presentation): string {
  return `</main>
<div id="summary">
${overview(totals)}
${faultList(totals)}
${ruleChart(totals, view)}
</div>
</body>
</html>
`;
}

export const html: Format = { start, record, end };
