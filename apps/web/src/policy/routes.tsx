import type { RouteObject } from 'react-router';

/** Below /communities/:slug. */
export const policyRoutes: RouteObject[] = [
  { path: 'checks', lazy: async () => ({ Component: (await import('./PolicyPage')).PolicyPage }) },
  { path: 'checks/new', lazy: async () => ({ Component: (await import('./NewConfigPage')).NewConfigPage }) },
  { path: 'checks/:config', lazy: async () => ({ Component: (await import('./ConfigPage')).ConfigPage }) },
];
