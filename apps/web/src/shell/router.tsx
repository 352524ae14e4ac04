import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { createBrowserRouter, Link, useRouteError } from 'react-router';
import { accountRoutes } from '../account/routes';
import { adminRoutes } from '../admin/routes';
import { communityRoutes } from '../communities/routes';
import { depositRoutes } from '../deposit/routes';
import { recordRoutes } from '../records/routes';
import { requestRoutes } from '../requests/routes';
import { Empty } from '../shared/Empty';
import { Failure } from '../shared/Failure';
import { Loading } from '../shared/Loaded';
import { Page } from '../shared/Page';
import { Shell } from './Shell';

function NoSuchPage(): ReactNode {
  return (
    <Page title="Page not found">
      <Empty
        title="There is nothing at this address"
        action={
          <Button component={Link} to="/">
            Go to the start page
          </Button>
        }
      >
        The link may be old or mistyped.
      </Empty>
    </Page>
  );
}

function Crash(): ReactNode {
  const error = useRouteError();
  return (
    <Page title="This page has failed">
      <Failure
        error={error instanceof Error ? error : new Error(String(error))}
        onRetry={() => {
          location.reload();
        }}
      />
    </Page>
  );
}

export const router = createBrowserRouter([
  {
    Component: Shell,
    children: [
      {
        ErrorBoundary: Crash,
        HydrateFallback: Loading,
        children: [
          ...accountRoutes,
          ...adminRoutes,
          ...communityRoutes,
          ...depositRoutes,
          ...recordRoutes,
          ...requestRoutes,
          { path: '*', Component: NoSuchPage },
        ],
      },
    ],
  },
]);
