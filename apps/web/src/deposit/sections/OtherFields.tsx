import { Checkbox, Text } from '@mantine/core';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { isObject, type JsonObject, jsonEquals } from '#rules';
import { Loading } from '../../shared/Loaded';
import { Field } from '../fields/Field';
import { Section } from '../fields/Section';
import { mayEdit } from '../model/editor';
import { keeping, parseContent, without } from '../model/content';
import { merge } from '../model/merge';
import { FORM_PATHS } from '../model/places';
import { useDeposit, useEditor } from '../use-deposit';

const JsonEditor = lazy(async () => ({ default: (await import('../../json/JsonEditor')).JsonEditor }));

export function OtherFields(): ReactNode {
  return (
    <Section id="other" about="Whatever this form has no input for is kept, and can be edited here.">
      <Field input="other" findingsFirst>
        <AsJson />
      </Field>
    </Section>
  );
}

/** Empty sections are left out, but for the one that most additions go into. */
function toText(part: JsonObject): string {
  const filled = Object.entries(part).filter(
    ([key, value]) =>
      !['custom_fields', 'pids', 'access', 'files'].includes(key) ||
      !isObject(value) ||
      Object.keys(value).length > 0,
  );
  return JSON.stringify(Object.fromEntries(filled), null, 2);
}

function AsJson(): ReactNode {
  const editor = useEditor();
  const content = useDeposit((deposit) => deposit.content);
  const fault = useDeposit((deposit) => deposit.jsonFault);
  const editable = useDeposit(mayEdit);
  const [whole, setWhole] = useState(false);
  const hidden = whole ? [] : FORM_PATHS;
  const part = without(content, hidden);
  const [shown, setShown] = useState(() => ({ part, text: toText(part) }));
  if (!fault && !jsonEquals(part, shown.part)) setShown({ part, text: toText(part) });

  function type(text: string): void {
    const parsed = parseContent(text, hidden);
    if (typeof parsed === 'string') {
      setShown({ part: shown.part, text });
      editor.update({ jsonFault: parsed });
      return;
    }
    // While the text was unreadable, the draft may have moved on without it.
    const now = editor.state.content;
    const { merged } = merge(shown.part, parsed, without(now, hidden));
    const changed = keeping(merged, now, hidden);
    setShown({ part: jsonEquals(merged, parsed) ? without(changed, hidden) : parsed, text });
    editor.update({ content: changed, jsonFault: undefined });
  }

  return (
    <>
      <Suspense fallback={<Loading />}>
        <JsonEditor
          label={whole ? 'The whole record as JSON' : 'Other fields as JSON'}
          value={shown.text}
          onChange={editable ? type : undefined}
        />
      </Suspense>
      {fault && (
        <Text size="sm" c="red.7" role="status">
          {fault}
        </Text>
      )}
      <Checkbox
        label="Include the fields above"
        checked={whole}
        disabled={fault !== undefined}
        onChange={({ target }) => setWhole(target.checked)}
      />
    </>
  );
}
