import { subscribe, unsubscribe } from 'node:diagnostics_channel';

/** Fills with each route that Fastify registers, as `GET /me`. Call it before `useServer`. */
export function useRoutes() {
  const routes = new Set<string>();
  const watch = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const verb of [method].flat()) {
        // The pages, outside /api, are the same for everyone; the landing page has its own tests.
        if (verb !== 'HEAD' && url.startsWith('/api/')) routes.add(`${verb} ${url.replace(/^\/api/, '')}`);
      }
    });
  beforeAll(() => subscribe('fastify.initialization', watch));
  afterAll(() => void unsubscribe('fastify.initialization', watch));
  return routes;
}

export const isDocsRoute = (route: string) => route.startsWith('GET /docs');
