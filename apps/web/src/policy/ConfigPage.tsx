import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import type { Schema } from '../api/client';
import { Loaded } from '../shared/Loaded';
import { ConfigEditor } from './ConfigEditor';
import { type Policy, readConfig } from './queries';
import { settingsOf } from './settings';
import { WithAnyPolicy } from './WithPolicy';

export function ConfigPage(): ReactNode {
  return (
    <WithAnyPolicy>{(policy, community) => <Existing policy={policy} community={community} />}</WithAnyPolicy>
  );
}

function Existing(props: { policy: Policy; community?: Schema<'Community'> }): ReactNode {
  const [home, id] = [props.community?.id ?? null, useParams().config ?? ''];
  const query = useQuery({
    queryKey: ['config', home, id],
    queryFn: () => readConfig(home, id),
    // An edit must not start from a remembered revision.
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {(config) => <ConfigEditor key={config.id} {...props} config={config} initial={settingsOf(config)} />}
    </Loaded>
  );
}
