import { Button, Card, Group, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { ChevronDown, ChevronRight, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isObject, type Json, type JsonObject, parseSeverity, valueAt } from '#rules';
import type { Schema } from '../../api/client';
import { Confirm } from '../../shared/Confirm';
import { textAt } from '../../shared/record-fields';
import { StandingBadge } from '../../shared/Severity';
import { withItem, withKey } from '../edits';
import { IconButton } from '../inputs/IconButton';
import { Kept } from '../inputs/Kept';
import { RulePreview } from '../Preview';
import { RemarkList } from '../RemarkList';
import { itemPlaces, outside, type Remark, within } from '../remarks';
import type { Target } from './fields';
import { newRule } from './new-rule';
import { RuleEditor } from './RuleEditor';

interface Props {
  params: JsonObject;
  target: Target;
  remarks: Remark[];
  preview: Schema<'Preview'> | undefined;
  onChange: (params: JsonObject) => void;
}

/** "Error" beside a rule's name would read as a fault in the rule. */
const EFFECTS = { error: 'Blocks', warning: 'Warns', info: 'Suggests' };

/** Only one rule is open at a time, so that hundreds stay quick to edit. */
export function RuleBuilder({ params, target, remarks, preview, onChange }: Props): ReactNode {
  const rules = params.rules ?? [];
  const [open, setOpen] = useState(Array.isArray(rules) && rules.length === 1 ? 0 : -1);
  const [removing, setRemoving] = useState<number>();
  if (!Array.isArray(rules)) {
    return (
      <Stack gap="xs">
        <Kept />
        <RemarkList remarks={remarks} />
      </Stack>
    );
  }
  const setRules = (next: Json[]): void => onChange({ ...params, rules: next });
  const nameOf = (index: number): string =>
    textAt(rules[index], 'title') || textAt(rules[index], 'message') || `Rule ${index + 1}`;
  const title = params.title ?? '';

  return (
    <Stack gap="sm">
      {typeof title === 'string' ? (
        <TextInput
          label="Name of this set of rules"
          value={title}
          onChange={({ currentTarget }) =>
            onChange(withKey(params, 'title', currentTarget.value || undefined))
          }
        />
      ) : (
        <Kept name="The name of this set of rules" />
      )}
      <RemarkList remarks={outside(remarks, itemPlaces('rules', rules))} />
      {rules.map((rule, index) => {
        const isOpen = index === open;
        const own = within(remarks, `rules.${index}`);
        const tried = preview?.rules?.find(({ id }) => id === valueAt(rule, 'id'));
        const level = parseSeverity(valueAt(rule, 'level')) ?? 'info';
        const Chevron = isOpen ? ChevronDown : ChevronRight;
        return (
          <Card key={index} component="section" aria-label={nameOf(index)} padding="sm">
            <Stack gap="xs">
              <Group gap="xs" wrap="nowrap">
                <UnstyledButton
                  flex={1}
                  miw={0}
                  aria-expanded={isOpen}
                  onClick={() => setOpen(isOpen ? -1 : index)}
                >
                  <Group gap={6} wrap="nowrap" component="span">
                    <Chevron size={18} />
                    <Text span fw={600} miw={0}>
                      {nameOf(index)}
                    </Text>
                  </Group>
                </UnstyledButton>
                <StandingBadge of={level}>{EFFECTS[level]}</StandingBadge>
                <IconButton label="Remove this rule" Icon={Trash2} onClick={() => setRemoving(index)} />
              </Group>
              {isOpen && isObject(rule) ? (
                <RuleEditor
                  rule={rule}
                  target={target}
                  remarks={own}
                  onChange={(next) => setRules(withItem(rules, index, next))}
                />
              ) : (
                <RemarkList remarks={own} />
              )}
              {preview && tried && <RulePreview preview={preview} rule={tried} withExamples={isOpen} />}
            </Stack>
          </Card>
        );
      })}
      <Button
        variant="default"
        w="fit-content"
        leftSection={<Plus size={16} />}
        onClick={() => {
          setRules([...rules, newRule(rules)]);
          setOpen(rules.length);
        }}
      >
        Add a rule
      </Button>
      {removing !== undefined && (
        <Confirm
          title="Remove this rule?"
          verb="Remove"
          danger
          onClose={() => setRemoving(undefined)}
          onConfirm={() => {
            setRules(withItem(rules, removing, undefined));
            setOpen(-1);
            return Promise.resolve();
          }}
        >
          <Text>“{nameOf(removing)}” stops applying once you save.</Text>
        </Confirm>
      )}
    </Stack>
  );
}
