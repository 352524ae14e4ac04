import { Badge, Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { Empty } from '../shared/Empty';
import { CheckState } from '../shared/Severity';
import { RecordList } from './RecordList';
import { RecordRow } from './RecordRow';
import { useRecordChecks } from './RecordStanding';

const STAGES: Record<Schema<'Record'>['status'], [word: string, color: string]> = {
  draft: ['Draft', 'gray'],
  draft_with_review: ['Draft', 'gray'],
  new_version_draft: ['Draft of a new version', 'gray'],
  in_review: ['In review', 'ink'],
  declined: ['Declined', 'red'],
  published: ['Published', 'green'],
};

export function MyUploads(): ReactNode {
  return (
    <RecordList
      name="uploads"
      searchLabel="Search my uploads"
      load={(query) => ask(api.GET('/api/user/records', { params: { query } }))}
      changing={({ ui }) => (ui.checks_summary?.pending ?? 0) > 0}
      empty={
        <Empty
          title="You have not uploaded anything yet"
          action={
            <Button component={Link} to="/uploads/new">
              Start an upload
            </Button>
          }
        />
      }
    >
      {(record) => {
        const [word, color] =
          record.is_draft && record.is_published ? ['Unpublished changes', 'gray'] : STAGES[record.status];
        return (
          <RecordRow record={record}>
            {record.is_draft ? (
              <CheckState summary={record.ui.checks_summary} />
            ) : (
              <PublishedState id={record.id} />
            )}
            <Badge color={color} variant="filled">
              {word}
            </Badge>
          </RecordRow>
        );
      }}
    </RecordList>
  );
}

/** Only drafts carry their summary. */
function PublishedState({ id }: { id: string }): ReactNode {
  const { data, error } = useRecordChecks(id);
  return error && !data ? (
    <Badge color="gray">Checks not loaded</Badge>
  ) : (
    <CheckState summary={data?.summary} />
  );
}
