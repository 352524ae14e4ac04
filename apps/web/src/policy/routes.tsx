import type { RouteObject } from 'react-router';

/** Below /communities/:slug, and for the instance's checks below /admin. */
export const configRoutes: RouteObject[] = [
  { path: 'checks', lazy: async () => ({ Component: (await import('./PolicyPage')).PolicyPage }) },
  { path: 'checks/new', lazy: async () => ({ Component: (await import('./NewConfigPage')).NewConfigPage }) },
  { path: 'checks/:config', lazy: async () => ({ Component: (await import('./ConfigPage')).ConfigPage }) },
];

/** Below /communities/:slug. */
export const policyRoutes: RouteObject[] = [
  { path: 'policy', lazy: async () => ({ Component: (await import('./PolicyInWords')).PolicyInWords }) },
  { path: 'checks/import', lazy: async () => ({ Component: (await import('./ImportPage')).ImportPage }) },
  ...configRoutes,
];
