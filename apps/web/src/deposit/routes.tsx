import type { RouteObject } from 'react-router';

export const depositRoutes: RouteObject[] = [];
