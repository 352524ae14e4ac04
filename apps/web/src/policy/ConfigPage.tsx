import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { api, ask, type Schema } from '../api/client';
import { Loaded } from '../shared/Loaded';
import { ConfigEditor } from './ConfigEditor';
import type { Policy } from './queries';
import { settingsOf } from './settings';
import { WithPolicy } from './WithPolicy';

export function ConfigPage(): ReactNode {
  return <WithPolicy>{(policy, community) => <Existing policy={policy} community={community} />}</WithPolicy>;
}

function Existing(props: { policy: Policy; community: Schema<'Community'> }): ReactNode {
  const path = { id: props.community.id, config: useParams().config ?? '' };
  const query = useQuery({
    queryKey: ['config', path],
    queryFn: () => ask(api.GET('/api/communities/{id}/checks/{config}', { params: { path } })),
    // An edit must not start from a remembered revision.
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {(config) => <ConfigEditor key={config.id} {...props} config={config} initial={settingsOf(config)} />}
    </Loaded>
  );
}
