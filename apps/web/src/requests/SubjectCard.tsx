import { Anchor, Card, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schema } from '../api/client';
import { useAccount } from '../api/session';
import { FactList } from '../records/FactList';
import { FileList } from '../records/FileList';
import { type Fact, factsOf, fundingWords } from '../records/record-facts';
import { Prose } from '../shared/Prose';
import { listAt, textAt, titleOf } from '../shared/record-fields';
import type { Request, Subject } from './load-request';

/** What the request is about. */
export function SubjectCard({ request, subject }: { request: Request; subject?: Subject }): ReactNode {
  const account = useAccount();
  const noun = request.topic.community
    ? 'community'
    : subject && 'is_draft' in subject && subject.is_draft
      ? 'draft'
      : 'record';
  const address = subject ? addressOf(subject) : addressAfterwards(request, account?.id);
  if (request.is_closed && !address) return null;
  const description = textAt(subject ?? {}, 'metadata.description');
  return (
    <Card component="section" aria-label={`The ${noun}`}>
      <Stack gap="sm">
        <Title order={2} fz="sm" c="dimmed">
          The {noun}
        </Title>
        {address ? (
          <Anchor component={Link} to={address} fw={600}>
            {subject ? titleOf(subject) : `Open the ${noun}`}
          </Anchor>
        ) : (
          <Text size="sm">It is not open to you.</Text>
        )}
        {description && <Prose html={description} fz="sm" />}
        {subject && <FactList facts={'slug' in subject ? communityFacts(subject) : factsOf(subject)} />}
        {subject && 'files' in subject && <FileList record={subject} />}
      </Stack>
    </Card>
  );
}

function addressOf(subject: Subject): string {
  if ('slug' in subject) return `/communities/${subject.slug}`;
  return `/${subject.is_draft ? 'uploads' : 'records'}/${subject.id}`;
}

/** A curator who has declined loses sight of a draft, so they are offered no link to one. */
function addressAfterwards(request: Request, reader: string | undefined): string | undefined {
  const { type, status, topic, payload, created_by, is_closed } = request;
  if (!is_closed) return undefined;
  if (topic.community) return `/communities/${topic.community}`;
  const isDraft = type === 'community-submission' ? status !== 'accepted' : payload.subject === 'draft';
  if (isDraft && reader !== created_by.user) return undefined;
  return `/${isDraft ? 'uploads' : 'records'}/${topic.record ?? ''}`;
}

function communityFacts(community: Schema<'Community'>): Fact[] {
  const facts: Fact[] = [
    ['Visibility', [community.access.visibility === 'public' ? 'Public' : 'Members only']],
    ['Website', [textAt(community, 'metadata.website')]],
    ['Funding', listAt(community, 'metadata.funding').map(fundingWords)],
  ];
  return facts.filter(([, lines]) => lines.some(Boolean));
}
