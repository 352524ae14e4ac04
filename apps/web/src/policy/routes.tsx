import type { RouteObject } from 'react-router';

/** Below /communities/:slug. */
export const policyRoutes: RouteObject[] = [];
