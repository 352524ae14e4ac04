import type { RouteObject } from 'react-router';
import { SignedInOnly, SignInPage } from './SignIn';

export const accountRoutes: RouteObject[] = [
  { path: 'sign-in', Component: SignInPage },
  { path: 'welcome', lazy: { Component: async () => (await import('./WelcomePage')).WelcomePage } },
  {
    Component: SignedInOnly,
    children: [
      { path: 'account', lazy: { Component: async () => (await import('./AccountPage')).AccountPage } },
    ],
  },
];
