import type { RouteObject } from 'react-router';

export const recordRoutes: RouteObject[] = [
  { path: 'records', lazy: { Component: async () => (await import('./RecordSearch')).RecordSearch } },
  { path: 'records/:id', lazy: { Component: async () => (await import('./RecordPage')).RecordPage } },
];
