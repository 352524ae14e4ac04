import type { RouteObject } from 'react-router';
import { SignedInOnly } from '../account/SignIn';
import { auditRoutes } from '../audits/routes';
import { policyRoutes } from '../policy/routes';
import { Permitted } from './Permitted';

export const communityRoutes: RouteObject[] = [
  { path: 'communities', lazy: { Component: async () => (await import('./BrowsePage')).BrowsePage } },
  {
    Component: SignedInOnly,
    children: [
      { path: 'communities/new', lazy: { Component: async () => (await import('./CreatePage')).CreatePage } },
    ],
  },
  {
    path: 'communities/:slug',
    lazy: { Component: async () => (await import('./CommunityLayout')).CommunityLayout },
    children: [
      { index: true, lazy: { Component: async () => (await import('./RecordsTab')).RecordsTab } },
      {
        path: 'subcommunities',
        lazy: { Component: async () => (await import('./SubcommunitiesTab')).SubcommunitiesTab },
      },
      {
        element: <Permitted key="anyone" />,
        children: [{ path: 'join', lazy: { Component: async () => (await import('./JoinPage')).JoinPage } }],
      },
      {
        element: <Permitted key="reader" from="reader" />,
        children: [
          { path: 'members', lazy: { Component: async () => (await import('./MembersTab')).MembersTab } },
        ],
      },
      {
        element: <Permitted key="curator" from="curator" />,
        children: [
          { path: 'requests', lazy: { Component: async () => (await import('./RequestsTab')).RequestsTab } },
          ...auditRoutes,
        ],
      },
      {
        element: <Permitted key="owner" from="owner" />,
        children: [
          { path: 'settings', lazy: { Component: async () => (await import('./SettingsTab')).SettingsTab } },
        ],
      },
      ...policyRoutes,
    ],
  },
];
