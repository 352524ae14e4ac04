import type { RouteObject } from 'react-router';
import { policyRoutes } from '../policy/routes';

export const communityRoutes: RouteObject[] = [
  {
    path: 'communities/:slug',
    lazy: async () => ({ Component: (await import('./CommunityLayout')).CommunityLayout }),
    children: [...policyRoutes],
  },
];
