import { useOutletContext } from 'react-router';
import type { Schema } from '../api/client';

export type Community = Schema<'Community'>;

/** The community whose page this is, for the routes below `CommunityLayout`. */
export function useCommunity(): Community {
  return useOutletContext<Community>();
}
