import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useAccount } from '../api/session';
import type { Community } from '../communities/use-community';
import { manages } from './queries';

/** A community's managers do, and its parent's, who see the checks that the parent has set there. */
export function useSeesChecks({ parent, ui }: Community): UseQueryResult<boolean> {
  const signedIn = Boolean(useAccount());
  const own = ui.permissions.can_manage;
  const parentId = signedIn && !own ? parent?.id : undefined;
  return useQuery({
    queryKey: ['sees-checks', own, parentId],
    queryFn: () => (parentId ? manages(parentId) : own),
    initialData: parentId ? undefined : own,
  });
}
