import type { RouteObject } from 'react-router';
import { SignedInOnly } from '../account/SignIn';

export const requestRoutes: RouteObject[] = [
  { index: true, lazy: { Component: async () => (await import('./Dashboard')).StartPage } },
  {
    Component: SignedInOnly,
    children: [
      { path: 'inbox', lazy: { Component: async () => (await import('../inbox/InboxPage')).InboxPage } },
      {
        path: 'requests/:id/:tab?',
        lazy: { Component: async () => (await import('./RequestPage')).RequestPage },
      },
    ],
  },
];
