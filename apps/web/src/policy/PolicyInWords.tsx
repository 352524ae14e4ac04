import { Box, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ask, type Schema } from '../api/client';
import { type Community, useCommunity } from '../communities/use-community';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { Section } from '../shared/Section';

type Requirement = Schema<'Requirement'>;

export function PolicyInWords(): ReactNode {
  const community = useCommunity();
  const query = useQuery({
    queryKey: ['policy-in-words', community.id],
    queryFn: () => ask(api.GET('/api/communities/{id}/policy', { params: { path: { id: community.id } } })),
  });
  const ofRecords = ({ applies_to }: Requirement): boolean => applies_to === 'record';
  return (
    <Loaded query={query}>
      {({ required, advised, not_listed }) => (
        <Stack gap="lg" maw={860}>
          <Text>{[...reviewInWords(community), ...not_listed].join(' ')}</Text>
          {required.length + advised.length + not_listed.length === 0 && (
            <Empty title="No checks apply here" />
          )}
          <Part
            title="Required"
            about="Nothing is accepted without these, unless a curator waives them."
            of={required.filter(ofRecords)}
          />
          <Part
            title="Advised"
            about="You are told of these, and they block nothing."
            of={advised.filter(ofRecords)}
          />
          <Part
            title="Required of communities that ask to join"
            of={required.filter((each) => !ofRecords(each))}
          />
          <Part
            title="Advised to communities that ask to join"
            of={advised.filter((each) => !ofRecords(each))}
          />
        </Stack>
      )}
    </Loaded>
  );
}

function reviewInWords({ access }: Community): string[] {
  const direct = {
    closed: '',
    open: 'Curators may publish without a review.',
    members: 'Members may publish without a review.',
  };
  return [
    access.record_submission_policy === 'open' && access.visibility === 'public'
      ? 'Anyone with an account may submit.'
      : 'Only members may submit.',
    access.auto_accept
      ? 'What passes every check may be accepted automatically, and a curator reviews the rest.'
      : 'A curator reviews each submission.',
    direct[access.review_policy],
    access.review_versions ? 'New versions are reviewed too.' : '',
  ].filter(Boolean);
}

function Part({ title, about, of }: { title: string; about?: string; of: Requirement[] }): ReactNode {
  const { id } = useCommunity();
  return (
    of.length > 0 && (
      <Section title={title}>
        {about && (
          <Text size="sm" c="dimmed">
            {about}
          </Text>
        )}
        <ul className="rows">
          {of.map((requirement, index) => (
            <li key={index}>
              <Words requirement={requirement} />
              {requirement.community?.id !== id && (
                <Text size="xs" c="dimmed">
                  Asked by {requirement.community?.metadata.title ?? 'this repository'}
                </Text>
              )}
            </li>
          ))}
        </ul>
      </Section>
    )
  );
}

export function Words({
  requirement: { title, text, when },
}: {
  requirement: Pick<Requirement, 'title' | 'text' | 'when'>;
}): ReactNode {
  return (
    <Box>
      <Text size="sm" fw={600}>
        {title}
      </Text>
      {text && <Text size="sm">{text}</Text>}
      {when && (
        <Text size="sm" c="dimmed">
          Only when {when}.
        </Text>
      )}
    </Box>
  );
}
