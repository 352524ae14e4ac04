import type { RouteObject } from 'react-router';
import { SignedInOnly } from '../account/SignIn';

export const depositRoutes: RouteObject[] = [
  {
    Component: SignedInOnly,
    // One route serves `new` too, so that the form stays as it is when the first save gives it an id.
    children: [
      { path: 'uploads/:id', lazy: async () => ({ Component: (await import('./DepositPage')).DepositPage }) },
    ],
  },
];
