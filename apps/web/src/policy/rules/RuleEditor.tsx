import { Fieldset, NativeSelect, Stack, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Json, type JsonObject, parseSeverity } from '#rules';
import { withKey } from '../edits';
import { AddButton } from '../inputs/AddButton';
import { Kept } from '../inputs/Kept';
import { RemarkList } from '../RemarkList';
import { itemPlaces, outside, type Remark, within } from '../remarks';
import { SEVERITY_CHOICES } from '../wording';
import { BLANK } from './clause';
import { Clauses, SingleClause } from './ClauseEditor';
import type { Target } from './fields';

interface Props {
  rule: JsonObject;
  target: Target;
  remarks: Remark[];
  onChange: (rule: JsonObject) => void;
}

const SHOWN = ['id', 'title', 'message', 'description', 'level', 'condition', 'checks'];
const LEGEND = { legend: { fontWeight: 600, fontSize: 'var(--mantine-font-size-md)' } };

export function RuleEditor({ rule, target, remarks, onChange }: Props): ReactNode {
  const set = (key: string, value: Json | undefined): void => onChange(withKey(rule, key, value));
  const scope = { target, base: '' };
  const [condition, checks] = [rule.condition ?? null, rule.checks ?? []];
  const level = parseSeverity(rule.level ?? 'info');
  const hidden = Object.keys(rule).filter((key) => !SHOWN.includes(key));

  function wording(key: string, label: string, description?: string): ReactNode {
    const text = rule[key] ?? '';
    if (typeof text !== 'string') return <Kept name={`“${label}” has translations, and`} />;
    return (
      <Textarea
        label={label}
        description={description}
        rows={key === 'title' ? 1 : 2}
        resize={key === 'title' ? 'none' : 'vertical'}
        value={text}
        onChange={({ currentTarget }) => set(key, currentTarget.value || undefined)}
      />
    );
  }

  return (
    <Stack gap="md">
      {wording('title', 'Name of the rule')}
      <Fieldset legend="When" variant="unstyled" miw={0} styles={LEGEND}>
        <Stack gap="xs">
          {condition === null ? (
            <>
              <Text size="sm">Always: the rule applies to every {target}.</Text>
              <AddButton onClick={() => set('condition', BLANK)}>Add a condition</AddButton>
            </>
          ) : (
            <SingleClause
              value={condition}
              scope={scope}
              depth={1}
              remarks={within(remarks, 'condition')}
              adding="Add a condition"
              onChange={(next) => set('condition', next)}
            />
          )}
        </Stack>
      </Fieldset>
      <Fieldset legend="Require" variant="unstyled" miw={0} styles={LEGEND}>
        <Stack gap="xs">
          {Array.isArray(checks) ? (
            <Clauses
              value={checks}
              scope={scope}
              depth={1}
              remarks={within(remarks, 'checks')}
              adding="Add a requirement"
              onChange={(next) => set('checks', next)}
            />
          ) : (
            <Kept />
          )}
        </Stack>
      </Fieldset>
      <RemarkList
        remarks={outside(remarks, [
          'condition',
          ...itemPlaces('checks', Array.isArray(checks) ? checks : []),
        ])}
      />
      <NativeSelect
        label="If the rule is not met"
        data={
          level ? SEVERITY_CHOICES : [{ value: '', label: 'Choose', disabled: true }, ...SEVERITY_CHOICES]
        }
        value={level ?? ''}
        onChange={({ currentTarget }) => set('level', currentTarget.value)}
      />
      {wording(
        'message',
        'Message to the submitter',
        'Say what to do, such as “Choose an open licence.” Without it they read the rule’s name, or else a sentence made from the rule.',
      )}
      {wording('description', 'Further explanation', 'Optional. It may hold links, written in HTML.')}
      {hidden.length > 0 && <Kept name="The rest of this rule" />}
    </Stack>
  );
}
