import type { RouteObject } from 'react-router';

export const requestRoutes: RouteObject[] = [];
