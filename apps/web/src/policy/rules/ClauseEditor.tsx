import { Group, NativeSelect, Stack } from '@mantine/core';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Json } from '#rules';
import { withItem } from '../edits';
import { AddButton } from '../inputs/AddButton';
import { IconButton } from '../inputs/IconButton';
import { Kept } from '../inputs/Kept';
import { RemarkList } from '../RemarkList';
import { itemPlaces, outside, type Remark, within } from '../remarks';
import { BLANK, BUILDER_DEPTH, type Clause, group, isQuantifier, readClause, writeClause } from './clause';
import { entriesOf, fieldAt, type Scope } from './fields';
import { LineInputs } from './LineInputs';

interface Props<Value, Changed = Value> {
  value: Value;
  scope: Scope;
  depth: number;
  remarks: Remark[];
  onChange: (value: Changed) => void;
}

const JOINS = [
  { value: 'and', label: 'All of these' },
  { value: 'or', label: 'At least one of these' },
  { value: 'not', label: 'The opposite of this' },
] as const;

const NESTED = { borderLeft: '2px solid var(--mantine-color-ink-2)' };

/** One expression and all below it. Removing it yields undefined. */
function ClauseEditor({ value, scope, depth, remarks, onChange }: Props<Json, Json | undefined>): ReactNode {
  const clause = readClause(value, depth);
  const change = (next: Clause): void => onChange(writeClause(next));
  const hasPredicate = clause.kind === 'line' && isQuantifier(clause.verb);
  const handedDown =
    clause.kind === 'group' ? itemPlaces('expressions', clause.members) : hasPredicate ? ['predicate'] : [];
  return (
    <Stack gap={6}>
      <Group gap={2} wrap="nowrap" align="flex-start" justify="space-between">
        {clause.kind === 'kept' && <Kept />}
        {clause.kind === 'line' && <LineInputs line={clause} scope={scope} onChange={change} />}
        {clause.kind === 'group' && (
          <NativeSelect
            aria-label="How the group is joined"
            data={JOINS.filter(
              (join) => join.value !== 'not' || clause.members.length === 1 || clause.operator === 'not',
            )}
            value={clause.operator}
            onChange={({ currentTarget }) =>
              change({ ...clause, operator: currentTarget.value as typeof clause.operator })
            }
          />
        )}
        <IconButton
          label={clause.kind === 'group' ? 'Remove this group' : 'Remove this line'}
          Icon={X}
          onClick={() => onChange(undefined)}
        />
      </Group>
      <RemarkList remarks={outside(remarks, handedDown)} />
      {clause.kind === 'group' && (
        <Stack gap="xs" pl="sm" style={NESTED} role="group" aria-label="Group">
          <Clauses
            value={clause.members}
            scope={scope}
            depth={depth + 1}
            remarks={within(remarks, 'expressions')}
            adding={clause.operator === 'not' && clause.members.length > 0 ? undefined : 'Add to the group'}
            onChange={(members) =>
              members.length > 0 ? change({ ...clause, members }) : onChange(undefined)
            }
          />
        </Stack>
      )}
      {hasPredicate && (
        <Stack
          gap="xs"
          pl="sm"
          style={NESTED}
          role="group"
          aria-label={`Entries of ${fieldAt(scope, clause.path).name}`}
        >
          <SingleClause
            value={clause.operand}
            scope={entriesOf(scope, clause.path)}
            depth={depth + 1}
            remarks={within(remarks, 'predicate')}
            adding="Add a test of the entry"
            onChange={(operand) => change({ ...clause, operand: operand ?? BLANK })}
          />
        </Stack>
      )}
    </Stack>
  );
}

/** A rule's checks, or a group's members. `adding` is the text of the button that adds one. */
export function Clauses({
  value,
  remarks,
  onChange,
  adding,
  ...place
}: Props<Json[]> & { adding?: string }): ReactNode {
  return (
    <>
      {value.map((member, index) => (
        <ClauseEditor
          key={index}
          {...place}
          value={member}
          remarks={within(remarks, index)}
          onChange={(next) => onChange(withItem(value, index, next))}
        />
      ))}
      {adding && place.depth <= BUILDER_DEPTH && (
        <Group gap={4}>
          <AddButton onClick={() => onChange([...value, BLANK])}>{adding}</AddButton>
          {place.depth < BUILDER_DEPTH && (
            <AddButton onClick={() => onChange([...value, group('or', [BLANK, BLANK])])}>
              Add alternatives
            </AddButton>
          )}
        </Group>
      )}
    </>
  );
}

/** A condition or a predicate, which becomes a group when more is added. */
export function SingleClause({
  adding,
  ...props
}: Props<Json, Json | undefined> & { adding: string }): ReactNode {
  const { value, depth, onChange } = props;
  const clause = readClause(value, depth);
  const addsByItself = clause.kind === 'group' && clause.operator !== 'not';
  return (
    <>
      <ClauseEditor {...props} />
      {!addsByItself && depth < BUILDER_DEPTH && (
        <AddButton onClick={() => onChange(group('and', [value, BLANK]))}>{adding}</AddButton>
      )}
    </>
  );
}
