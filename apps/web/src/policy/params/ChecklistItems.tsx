import { Fieldset, Group, Stack, TextInput } from '@mantine/core';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Json } from '#rules';
import { textAt } from '../../shared/record-fields';
import { withItem } from '../edits';
import { AddButton } from '../inputs/AddButton';
import { IconButton } from '../inputs/IconButton';

export function ChecklistItems({
  value,
  onChange,
}: {
  value: Json | undefined;
  onChange: (items: Json | undefined) => void;
}): ReactNode {
  const items = Array.isArray(value) ? value : [];
  const set = (next: Json[]): void => onChange(next.length > 0 ? next : undefined);
  function add(): void {
    let number = items.length + 1;
    while (items.some((item) => textAt(item, 'id') === `item-${number}`)) number += 1;
    set([...items, { id: `item-${number}`, text: '' }]);
  }
  return (
    <Fieldset legend="What a curator confirms" variant="unstyled" miw={0}>
      <Stack gap="xs">
        {items.map((item, index) => (
          <Group key={index} gap={2} wrap="nowrap">
            <TextInput
              flex={1}
              aria-label={`Item ${index + 1}`}
              placeholder="Such as: The description fits the data"
              value={textAt(item, 'text')}
              onChange={({ currentTarget }) =>
                set(withItem(items, index, { id: textAt(item, 'id'), text: currentTarget.value }))
              }
            />
            <IconButton
              label={`Remove item ${index + 1}`}
              Icon={X}
              onClick={() => set(withItem(items, index, undefined))}
            />
          </Group>
        ))}
        <AddButton onClick={add}>Add an item</AddButton>
      </Stack>
    </Fieldset>
  );
}
