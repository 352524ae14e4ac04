import type { RouteObject } from 'react-router';

/** Below /communities/:slug. */
export const auditRoutes: RouteObject[] = [
  { path: 'audits', lazy: { Component: async () => (await import('./AuditsTab')).AuditsTab } },
  { path: 'audits/:audit', lazy: { Component: async () => (await import('./AuditPage')).AuditPage } },
];
