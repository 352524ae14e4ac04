import type { ReactNode } from 'react';
import { type Community, useCommunity } from '../communities/use-community';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { type Policy, usePolicy } from './queries';
import { useSeesChecks } from './use-sees-checks';

interface Props {
  children: (policy: Policy, community: Community) => ReactNode;
}

const NOT_A_MANAGER = (
  <Empty title="Only managers see the checks">Those that concern you are shown with your upload.</Empty>
);

export function WithPolicy({ children }: Props): ReactNode {
  const query = useSeesChecks(useCommunity());
  return <Loaded query={query}>{(may) => (may ? <Loader>{children}</Loader> : NOT_A_MANAGER)}</Loaded>;
}

function Loader({ children }: Props): ReactNode {
  const community = useCommunity();
  return <Loaded query={usePolicy(community.id)}>{(policy) => children(policy, community)}</Loaded>;
}
