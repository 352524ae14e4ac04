import { createContext, use } from 'react';
import type { Schema } from '../api/client';

export type Community = Schema<'Community'>;

/** Not the outlet's context, which a route in between, such as `SignedInOnly`, would drop. */
export const CommunityContext = createContext<Community | null>(null);

/** The community whose page this is, for the routes below `CommunityLayout`. */
export function useCommunity(): Community {
  const community = use(CommunityContext);
  if (!community) throw new Error('This page belongs below a community.');
  return community;
}
