import { Alert, Fieldset, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { LeaveGuard } from '../shared/LeaveGuard';
import { Page } from '../shared/Page';
import { titleOf } from '../shared/record-fields';
import { Clashes } from './Clashes';
import { Summary } from './findings/Summary';
import { type Deposit, isOwner, mayEdit } from './model/editor';
import { Access } from './sections/Access';
import { AllChecks } from './sections/AllChecks';
import { Community } from './sections/Community';
import { Dates, RelatedWorks } from './sections/Context';
import { Contributors, Creators } from './sections/Creators';
import { Basics, Funding, Journal, Licences } from './sections/Descriptive';
import { Files } from './sections/Files';
import { OtherFields } from './sections/OtherFields';
import { Sidebar } from './sidebar/Sidebar';
import { useDeposit, useEditor } from './use-deposit';

function headingOf(deposit: Deposit): string {
  const { draft } = deposit;
  if (draft?.is_published) return 'Edit record';
  if (draft?.status === 'new_version_draft') return 'New version';
  if (draft?.status === 'in_review' || !isOwner(deposit)) return 'Edit submission';
  return draft && !deposit.untouched ? 'Edit draft' : 'New upload';
}

export function DepositForm({ children }: { children: ReactNode }): ReactNode {
  const editor = useEditor();
  const heading = useDeposit(headingOf);
  const about = useDeposit(({ draft }) => (draft ? titleOf(draft) : 'Nothing is public until you say so.'));
  const editable = useDeposit(mayEdit);
  const owner = useDeposit(isOwner);
  return (
    <Page title={editable ? heading : 'Draft'} about={about}>
      <a className="skip-link" href="#saving">
        Skip to saving and publishing
      </a>
      {children}
      {!owner && (
        <Alert role="note">
          {editable
            ? 'You are editing someone else’s draft as a curator. Its owner sees what you save.'
            : 'You may read this draft, but not change it.'}
        </Alert>
      )}
      <div className="deposit">
        <Stack>
          <Clashes />
          <Summary />
          <Community />
          <Fieldset variant="unstyled" disabled={!editable} miw={0} m={0}>
            <Stack>
              <Files />
              <Basics />
              <Creators />
              <Contributors />
              <Licences />
              <Funding />
              <RelatedWorks />
              <Dates />
              <Journal />
              <Access />
              <OtherFields />
            </Stack>
          </Fieldset>
          <AllChecks />
        </Stack>
        <Sidebar />
      </div>
      <LeaveGuard when={(path) => editor.wouldLoseWork && path !== `/uploads/${editor.id ?? 'new'}`}>
        Your unsaved changes and unfinished uploads will be lost.
      </LeaveGuard>
    </Page>
  );
}
