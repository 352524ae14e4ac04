import { Box, Group, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { NOT_BLANK } from '#rules';
import { TermInput } from '../inputs/inputs';
import { type Line, takes, type Verb } from './clause';
import { fieldAt, fieldsIn, type Scope } from './fields';
import { ValueInput } from './ValueInput';
import { verbChoices, withField, withVerb } from './verbs';

interface Props {
  line: Line;
  scope: Scope;
  onChange: (line: Line) => void;
}

export function LineInputs({ line: stored, scope, onChange }: Props): ReactNode {
  // A pattern that is being typed may pass through the one that reads as "is filled in".
  const [typingPattern, setTypingPattern] = useState(false);
  const line: Line =
    typingPattern && stored.verb === 'filled' ? { ...stored, verb: 'matches', operand: NOT_BLANK } : stored;
  const field = fieldAt(scope, line.path);
  return (
    <Group gap="xs" flex={1} miw={0} align="flex-start">
      <Box flex="1 1 10rem" miw={0}>
        <TermInput
          aria-label="Field"
          placeholder="Choose a field"
          vocabulary={Object.fromEntries(fieldsIn(scope).map(({ path, name }) => [path, name]))}
          value={line.path}
          onChange={(path) => onChange(withField(line, fieldAt(scope, path)))}
        />
      </Box>
      <NativeSelect
        aria-label="Test"
        flex="1 1 11rem"
        miw={0}
        data={verbChoices(field.kind, line.verb)}
        value={line.verb}
        onChange={({ currentTarget }) => onChange(withVerb(line, currentTarget.value as Verb, field.kind))}
      />
      {takes(line.verb, line.operand) && (
        <Box
          flex={Array.isArray(line.operand) ? '1 1 100%' : '1 1 10rem'}
          miw={0}
          onFocus={() => setTypingPattern(line.verb === 'matches')}
          onBlur={() => setTypingPattern(false)}
        >
          <ValueInput
            field={field}
            verb={line.verb}
            value={line.operand}
            onChange={(operand) => onChange({ ...line, operand })}
          />
        </Box>
      )}
    </Group>
  );
}
