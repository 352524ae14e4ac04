import type { RouteObject } from 'react-router';
import { SignedInOnly } from '../account/SignIn';

export const requestRoutes: RouteObject[] = [
  { index: true, lazy: { Component: async () => (await import('./Dashboard')).StartPage } },
  {
    Component: SignedInOnly,
    children: [
      {
        path: 'requests/:id/checks?',
        lazy: { Component: async () => (await import('./RequestPage')).RequestPage },
      },
    ],
  },
];
