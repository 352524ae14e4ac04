import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { useCommunity } from '../communities/CommunityLayout';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { type Policy, usePolicy } from './queries';

interface Props {
  children: (policy: Policy, community: Schema<'Community'>) => ReactNode;
}

export function WithPolicy({ children }: Props): ReactNode {
  const community = useCommunity();
  // In a subcommunity only the server knows whether the user manages one of its checks for the parent.
  if (!community.ui.permissions.can_manage && !community.parent)
    return (
      <Empty title="Only managers see the checks">Those that concern you are shown with your upload.</Empty>
    );
  return <Loader community={community}>{children}</Loader>;
}

function Loader({ community, children }: Props & { community: Schema<'Community'> }): ReactNode {
  return <Loaded query={usePolicy(community.id)}>{(policy) => children(policy, community)}</Loaded>;
}
