import { Checkbox, Fieldset, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { valueAt } from '#rules';
import { Field } from '../fields/Field';
import { ChoiceAt, TextAt } from '../fields/inputs';
import { Section } from '../fields/Section';
import { isOwner } from '../model/editor';
import { useDeposit, useEditor } from '../use-deposit';

const AUDIENCES = { public: 'Everyone (public)', restricted: 'Only you and its communities (restricted)' };

export function Access(): ReactNode {
  const editor = useEditor();
  const owner = useDeposit(isOwner);
  const embargoed = useDeposit(({ content }) => valueAt(content, 'access.embargo.active') === true);
  return (
    <Section id="access" about={owner ? undefined : 'Only the owner can change this.'}>
      <Field input="access" findingsFirst>
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          <Field input="access.record">
            <ChoiceAt
              path="access.record"
              options={AUDIENCES}
              disabled={!owner}
              onChosen={(audience) => {
                if (audience === 'restricted') editor.set('access.files', audience);
              }}
            />
          </Field>
          <Field input="access.files">
            <ChoiceAt path="access.files" options={AUDIENCES} disabled={!owner} />
          </Field>
        </SimpleGrid>
        <Field input="access.embargo">
          <Checkbox
            label="The restriction is an embargo"
            description="On that day, in UTC, the record and its files become public, and you are told."
            disabled={!owner}
            checked={embargoed}
            onChange={({ target }) => editor.set('access.embargo.active', target.checked)}
          />
          {embargoed && (
            <Fieldset variant="unstyled" disabled={!owner}>
              <SimpleGrid cols={{ base: 1, sm: 2 }}>
                <TextAt path="access.embargo.until" label="Embargoed until" type="date" />
                <TextAt path="access.embargo.reason" label="Reason for the embargo" />
              </SimpleGrid>
            </Fieldset>
          )}
        </Field>
      </Field>
    </Section>
  );
}
