import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, ask } from '../api/client';
import { textAt } from '../shared/record-fields';
import { SearchPicker } from '../shared/SearchPicker';
import { FormSection } from '../shared/Section';
import { Detach } from './Detach';
import { useCommunity } from './use-community';

export function ParentSection(): ReactNode {
  const community = useCommunity();
  const { id, parent } = community;
  const navigate = useNavigate();
  return (
    <FormSection title="Parent community">
      {parent ? (
        <>
          <Text size="sm">
            This community is part of <b>{parent.metadata.title}</b>. Its records appear there too, and the
            checks of the parent apply here.
          </Text>
          <Group>
            <Detach parentId={parent.id} child={community} />
          </Group>
        </>
      ) : (
        <>
          <Text size="sm">
            This community can ask to become part of a larger one, unless it has subcommunities of its own.
          </Text>
          <SearchPicker
            label="Community to join"
            noun="community"
            load={(query) => ask(api.GET('/api/communities', { params: { query } }))}
            exclude={[id]}
            obstacle={({ children }) => (children.allow ? undefined : 'It takes no subcommunities.')}
            onPick={({ slug }) =>
              void navigate(`/communities/${slug}/join`, { state: { applicant: community } })
            }
          >
            {(one) => textAt(one, 'metadata.title')}
          </SearchPicker>
        </>
      )}
    </FormSection>
  );
}
