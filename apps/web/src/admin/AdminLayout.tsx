import type { ReactNode } from 'react';
import { Outlet } from 'react-router';
import { ApiError } from '../api/client';
import { useAccount } from '../api/session';
import { Failure } from '../shared/Failure';
import { LinkTabs } from '../shared/LinkTabs';
import { Page } from '../shared/Page';

const TABS = [
  { to: 'users', label: 'Users' },
  { to: 'checks', label: 'Checks' },
  { to: 'services', label: 'Services' },
  { to: 'dois', label: 'DOIs' },
  { to: 'jobs', label: 'Jobs' },
  { to: 'takedowns', label: 'Takedowns' },
];

export function AdminLayout(): ReactNode {
  return (
    <Page title="Administration">
      {useAccount()?.admin === false ? (
        <Failure error={new ApiError(403, 'This page is for administrators.')} />
      ) : (
        <>
          <LinkTabs label="Administration" tabs={TABS} />
          <Outlet />
        </>
      )}
    </Page>
  );
}
