import { Navigate, type RouteObject } from 'react-router';
import { SignedInOnly } from '../account/SignIn';
import { configRoutes } from '../policy/routes';

const pages: RouteObject[] = [
  { index: true, element: <Navigate to="users" replace /> },
  { path: 'users', lazy: { Component: async () => (await import('./UsersPage')).UsersPage } },
  ...configRoutes,
  { path: 'services', lazy: { Component: async () => (await import('./ServicesPage')).ServicesPage } },
  { path: 'dois', lazy: { Component: async () => (await import('./DoisPage')).DoisPage } },
  { path: 'jobs', lazy: { Component: async () => (await import('./JobsPage')).JobsPage } },
  { path: 'takedowns', lazy: { Component: async () => (await import('./TakedownsPage')).TakedownsPage } },
];

export const adminRoutes: RouteObject[] = [
  {
    Component: SignedInOnly,
    children: [
      {
        path: 'admin',
        lazy: { Component: async () => (await import('./AdminLayout')).AdminLayout },
        children: pages,
      },
    ],
  },
];
