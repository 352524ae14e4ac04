import { Button, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { type Action, applyAction, type Json } from '#rules';
import { api, ask } from '../../api/client';
import { fixWords } from '../../checks/field-words';
import { Confirm } from '../../shared/Confirm';
import { notifyDone } from '../../shared/notify';
import { textAt } from '../../shared/record-fields';
import { FUNDERS, labelIn, LICENCES, RESOURCE_TYPES } from '../../shared/vocabularies';
import { isOwner } from '../model/editor';
import { placeOf } from '../model/places';
import { useDeposit, useEditor, useSaving } from '../use-deposit';

const FIRST_OPTIONS = 8;
const WRAPPING = { root: { height: 'auto', minHeight: 26 }, label: { whiteSpace: 'normal' } } as const;

function nameOf(option: Json): string {
  const id = typeof option === 'string' ? option : textAt(option, 'id');
  return id ? labelIn({ ...LICENCES, ...RESOURCE_TYPES, ...FUNDERS }, id) : JSON.stringify(option);
}

/** Applies the fix to what is in the form, so that it is saved along with anything typed. */
export function Fix({ action }: { action: Action }): ReactNode {
  const editor = useEditor();
  const owner = useDeposit(isOwner);
  const [shown, setShown] = useState(FIRST_OPTIONS);
  const [path, argument] = action.arguments;
  const apply = useSaving(async (value: Json | undefined) => {
    editor.update({ content: applyAction(editor.state.content, action, value), sought: placeOf(path) });
    await editor.save();
    notifyDone('Fixed and saved.');
  });
  if (!owner && placeOf(path).section === 'access') return null;
  const button = (label: string, value?: Json): ReactNode => (
    <Button
      key={label}
      size="compact-sm"
      variant="default"
      styles={WRAPPING}
      onClick={() => apply.mutate(value)}
    >
      {label}
    </Button>
  );
  const title = fixWords(textAt(action, 'title'));
  if (action.command !== 'set_field_options' || !Array.isArray(argument)) return button(title);
  return (
    <>
      <Text size="sm">{title.replace(/\.$/, '')}:</Text>
      {argument.slice(0, shown).map((option) => button(nameOf(option), option))}
      {argument.length > shown && (
        <Button size="compact-sm" variant="subtle" onClick={() => setShown(Infinity)}>
          More choices
        </Button>
      )}
    </>
  );
}

export function AskForWaiver({ runId }: { runId: string }): ReactNode {
  const [asking, setAsking] = useState(false);
  const [reason, setReason] = useState('');
  const [requestId, setRequestId] = useState<string>();

  async function send(): Promise<void> {
    const call = { params: { path: { run: runId } }, body: { reason } };
    setRequestId((await ask(api.POST('/api/check-runs/{run}/actions/request-waiver', call))).id);
    notifyDone('You have asked for a waiver.');
  }

  return (
    <>
      {requestId ? (
        <Button size="compact-sm" variant="subtle" component={Link} to={`/requests/${requestId}`}>
          See your waiver request
        </Button>
      ) : (
        <Button size="compact-sm" variant="default" onClick={() => setAsking(true)}>
          Request a waiver
        </Button>
      )}
      {asking && (
        <Confirm
          title="Request a waiver"
          verb="Send request"
          onConfirm={send}
          onClose={() => setAsking(false)}
        >
          <Text size="sm">
            Those who decide will be able to read your saved draft. If they agree, the present errors of this
            check no longer hold it up.
          </Text>
          <Textarea
            label="Why should this not apply to your record?"
            required
            data-autofocus
            rows={4}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
          />
        </Confirm>
      )}
    </>
  );
}
