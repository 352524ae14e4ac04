import type { Schema } from '../api/client';
import { counted } from '../shared/format';
import { listAt, textAt } from '../shared/record-fields';
import type { Settings } from './settings';

export const SEVERITY_CHOICES = [
  { value: 'error', label: 'Error: must be fixed or waived' },
  { value: 'warning', label: 'Warning: blocks nothing' },
  { value: 'info', label: 'Hint: only a suggestion' },
];

const SETTING_NAMES: Record<keyof Settings, string> = {
  check_id: 'the kind of check',
  params: 'what is checked',
  severity: 'the severity',
  order: 'the place in the list',
  enabled: 'whether it is on',
  target_type: 'what it judges',
  enforce_at: 'when errors block',
  existing_problems: 'how older records are treated',
};

export function namesOfChanges(changes: Partial<Settings>): string {
  const names = Object.keys(changes).map((key) => SETTING_NAMES[key as keyof Settings]);
  return new Intl.ListFormat('en-GB').format(names) || 'nothing';
}

export function nameOfConfig(
  config: { check_id: string; params: unknown },
  checks: Schema<'Check'>[],
): string {
  if (config.check_id === 'metadata') return textAt(config.params, 'title') || 'Metadata rules';
  const check = checks.find(({ id }) => id === config.check_id);
  return textAt(config.params, 'title') || (check?.name ?? config.check_id);
}

/** What it demands, which tells two configs of one check apart. */
export function rulesOfConfig(
  { check_id, params }: { check_id: string; params: unknown },
  checks: Schema<'Check'>[],
): string {
  if (check_id === 'metadata')
    return listAt(params, 'rules')
      .map((rule) => textAt(rule, 'title'))
      .filter(Boolean)
      .join(' · ');
  const check = checks.find(({ id }) => id === check_id);
  const skipped = listAt(params, 'skip');
  const titles = check?.rules?.flatMap(({ id, title }) => (skipped.includes(id) ? [] : title));
  return titles?.join(' · ') ?? check?.description ?? '';
}

export function previewSentence(
  subject: string,
  failed: number,
  { checked = 0, total = 0 }: { checked?: number; total?: number },
): string {
  if (total === 0) return 'There are no records here yet to try it on.';
  if (total === 1) return `${subject} would ${failed > 0 ? 'fail' : 'pass'} your only record.`;
  const sample = checked < total ? `the first ${checked.toLocaleString('en')} of ` : '';
  const share = failed > 0 ? failed.toLocaleString('en') : 'none';
  return `${subject} would fail ${share} of ${sample}your ${counted(total, 'record')}.`;
}
