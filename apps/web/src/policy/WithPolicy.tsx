import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { type Community, useCommunity } from '../communities/use-community';
import { Empty } from '../shared/Empty';
import { Loaded } from '../shared/Loaded';
import { type Policy, usePolicy } from './queries';
import { useSeesChecks } from './use-sees-checks';

interface Props<Of> {
  children: (policy: Policy, community: Of) => ReactNode;
}

const NOT_A_MANAGER = (
  <Empty title="Only managers see the checks">Those that concern you are shown with your upload.</Empty>
);

/** Under the administration there is no community, and the policy is the instance's. */
export function WithAnyPolicy({ children }: Props<Community | undefined>): ReactNode {
  return useParams().slug === undefined ? (
    <Loader community={undefined}>{children}</Loader>
  ) : (
    <WithPolicy>{children}</WithPolicy>
  );
}

export function WithPolicy({ children }: Props<Community>): ReactNode {
  const community = useCommunity();
  const query = useSeesChecks(community);
  return (
    <Loaded query={query}>
      {(may) => (may ? <Loader community={community}>{children}</Loader> : NOT_A_MANAGER)}
    </Loaded>
  );
}

function Loader<Of extends Community | undefined>({
  community,
  children,
}: Props<Of> & { community: Of }): ReactNode {
  return <Loaded query={usePolicy(community?.id ?? null)}>{(policy) => children(policy, community)}</Loaded>;
}
