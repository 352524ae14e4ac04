import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { Choice } from './Choice';
import { ProseInput } from './ProseInput';
import type { SettingsProps } from './settings';

export function VisibilityField({ settings, change }: SettingsProps): ReactNode {
  return (
    <Choice
      label="Who can see the community?"
      options={[
        ['public', 'Everyone'],
        [
          'restricted',
          'Only its members',
          'It can then hold only restricted records, and only members submit to it.',
        ],
      ]}
      value={settings.visibility}
      onChange={(visibility) => {
        change({ visibility });
      }}
    />
  );
}

export function SubmissionFields({ settings, change }: SettingsProps): ReactNode {
  return (
    <>
      <Choice
        label="Who can submit records?"
        options={[
          ['open', 'Anyone with an account who can see the community'],
          ['closed', 'Members only'],
        ]}
        value={settings.record_submission_policy}
        onChange={(policy) => {
          change({ record_submission_policy: policy });
        }}
      />
      <Choice
        label="Who can publish without a review?"
        options={[
          ['closed', 'Nobody', 'Every submission goes through a review.'],
          ['open', 'Curators, managers and owners', 'They still have to pass the required checks.'],
          ['members', 'All members', 'They still have to pass the required checks.'],
        ]}
        value={settings.review_policy}
        onChange={(policy) => {
          change({ review_policy: policy });
        }}
      />
      <Checkbox
        label="Accept submissions automatically"
        description="Once every check has passed without warnings, or has been waived. This works only if the community has a required check of its own, and not where the submitter asks for a review."
        checked={settings.auto_accept}
        onChange={(event) => {
          change({ auto_accept: event.currentTarget.checked });
        }}
      />
      <Checkbox
        label="Review new versions"
        description="A new version of a record is published only once this community has accepted it, as with the first."
        checked={settings.review_versions}
        onChange={(event) => {
          change({ review_versions: event.currentTarget.checked });
        }}
      />
    </>
  );
}

export function SubcommunityFields({ settings, change }: SettingsProps): ReactNode {
  return (
    <>
      <Checkbox
        label="Let other communities ask to join this one"
        description="The records of a subcommunity appear here too, and this community's checks apply to what is submitted there."
        checked={settings.allow}
        onChange={(event) => {
          change({ allow: event.currentTarget.checked });
        }}
      />
      {settings.allow && (
        <>
          <Checkbox
            label="They must name a grant"
            description="Each new subcommunity then gets a check that its records list that grant."
            checked={settings.require_award}
            onChange={(event) => {
              change({ require_award: event.currentTarget.checked });
            }}
          />
          <ProseInput
            label="Standard reply on accepting"
            description="Posted as a comment on the request to join."
            html={settings.accept_reply}
            onChange={(html) => {
              change({ accept_reply: html });
            }}
          />
          <ProseInput
            label="Standard reply on declining"
            description="Posted as a comment on the request to join."
            html={settings.decline_reply}
            onChange={(html) => {
              change({ decline_reply: html });
            }}
          />
        </>
      )}
    </>
  );
}
