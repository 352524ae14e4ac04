import { Alert, Box, Button, Fieldset, Grid, Stack, Switch, Text } from '@mantine/core';
import { CircleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { JsonObject } from '#rules';
import type { Schema } from '../api/client';
import { JsonEditor } from '../json/JsonEditor';
import { ParameterForm } from './params/ParameterForm';
import type { Parameter } from './params/schema-fields';
import { RemarkList } from './RemarkList';
import type { Remark } from './remarks';
import { RuleBuilder } from './rules/RuleBuilder';
import { asJson } from './settings';
import type { ConfigDraft } from './use-config-draft';

interface Props {
  communityId: string | undefined;
  draft: ConfigDraft;
  check: Schema<'Check'> | undefined;
  /** Undefined where no form can be made from the check's schema. */
  parameters: Parameter[] | undefined;
  remarks: Remark[];
  preview: Schema<'Preview'> | undefined;
  readOnly: boolean;
}

/** The rule builder or a check's form, with the JSON view beside it. */
export function ParamsEditor({
  communityId,
  draft,
  check,
  parameters,
  remarks,
  preview,
  readOnly,
}: Props): ReactNode {
  const { check_id, params, target_type } = draft.settings;
  const schema = check?.params_schema;
  const isRules = check_id === 'metadata';
  const hasForm = isRules || parameters !== undefined;
  const [wantsJson, setWantsJson] = useState(false);
  const showsJson = wantsJson || !hasForm;
  const form = { params, remarks, onChange: (next: JsonObject) => draft.change({ params: next }) };
  return (
    <Stack gap="sm">
      {hasForm && (
        <Switch
          label="Show the JSON view"
          checked={wantsJson}
          onChange={({ currentTarget }) => setWantsJson(currentTarget.checked)}
        />
      )}
      <Grid>
        <Grid.Col span={{ base: 12, md: 7.5 }} miw={0}>
          <Stack gap="sm">
            {draft.jsonFault && (
              <Alert color="red" icon={<CircleAlert size={20} />} title="The JSON cannot be read">
                <Text size="sm">{draft.jsonFault}</Text>
                <Button variant="default" size="xs" mt="xs" onClick={() => draft.change({ params })}>
                  Go back to the last readable JSON
                </Button>
              </Alert>
            )}
            {/* An edit in the form would overwrite the unfinished JSON. */}
            <Fieldset variant="unstyled" miw={0} disabled={readOnly || draft.jsonFault !== undefined}>
              {isRules && <RuleBuilder {...form} target={target_type} preview={preview} />}
              {!isRules && parameters && (
                <ParameterForm
                  {...form}
                  communityId={communityId}
                  checkId={check_id}
                  rules={check?.rules}
                  parameters={parameters}
                />
              )}
            </Fieldset>
            {!hasForm && (
              <>
                <Text>The options of this check do not fit a form, so they are written as JSON.</Text>
                {schema && <JsonEditor label="What it accepts, as a JSON Schema" value={asJson(schema)} />}
                <RemarkList
                  remarks={remarks.map((remark) => ({
                    ...remark,
                    message: [remark.path, remark.message].filter(Boolean).join(': '),
                  }))}
                />
              </>
            )}
          </Stack>
        </Grid.Col>
        {showsJson && (
          <Grid.Col span={{ base: 12, md: 4.5 }} miw={0}>
            <Box pos="sticky" top="1rem">
              <JsonEditor
                label="JSON view"
                value={draft.json}
                onChange={readOnly ? undefined : draft.typeJson}
              />
            </Box>
          </Grid.Col>
        )}
      </Grid>
    </Stack>
  );
}
