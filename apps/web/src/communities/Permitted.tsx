import { type ReactNode, useState } from 'react';
import { SignedInOnly } from '../account/SignIn';
import { ApiError } from '../api/client';
import { useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { useCommunity } from './use-community';

const AUDIENCES = { reader: 'members', curator: 'curators, managers and owners', owner: 'owners' };

/** The parent of the routes that need an account and, with `from`, at least that role. */
export function Permitted({ from }: { from?: keyof typeof AUDIENCES }): ReactNode {
  const account = useAccount();
  const { role, permissions } = useCommunity().ui;
  const { can_curate, can_update } = permissions;
  const holds = { reader: role !== null || can_curate, curator: can_curate, owner: can_update };
  const allowed = from ? holds[from] : account !== null;
  // The page stays if the session ends, so that no typing is lost.
  const [entered, setEntered] = useState(false);
  if (allowed && !entered) setEntered(true);

  if (allowed || entered) return <SignedInOnly />;
  if (!account || !from) return <Failure error={new ApiError(401, 'Sign in first.')} />;
  return <Failure error={new ApiError(403, `This page is for the community's ${AUDIENCES[from]}.`)} />;
}
