import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useAccount } from '../api/session';
import { type Community, useCommunity } from '../communities/use-community';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { manages, type Policy, usePolicy } from './queries';

interface Props {
  children: (policy: Policy, community: Community) => ReactNode;
}

const NOT_A_MANAGER = (
  <Empty title="Only managers see the checks">Those that concern you are shown with your upload.</Empty>
);

export function WithPolicy({ children }: Props): ReactNode {
  const { parent, ui } = useCommunity();
  const account = useAccount();
  if (ui.permissions.can_manage) return <Loader>{children}</Loader>;
  return parent && account ? <ForParent id={parent.id}>{children}</ForParent> : NOT_A_MANAGER;
}

/** A parent's managers see the checks that it has set in a subcommunity. */
function ForParent({ id, children }: Props & { id: string }): ReactNode {
  const query = useQuery({ queryKey: ['manages', id], queryFn: () => manages(id) });
  return <Loaded query={query}>{(may) => (may ? <Loader>{children}</Loader> : NOT_A_MANAGER)}</Loaded>;
}

function Loader({ children }: Props): ReactNode {
  const community = useCommunity();
  return <Loaded query={usePolicy(community.id)}>{(policy) => children(policy, community)}</Loaded>;
}
