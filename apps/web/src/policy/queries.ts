import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, ask, type Schema } from '../api/client';
import type { Config, Settings } from './settings';

export interface Policy {
  /** The catalogue. */
  checks: Schema<'Check'>[];
  ready: Schema<'ReadyPolicy'>[];
  configs: Config[];
  /** The communities that manage a config here and that the user manages. */
  managing: string[];
}

export function usePolicy(id: string): UseQueryResult<Policy> {
  return useQuery({
    queryKey: ['policy', id],
    queryFn: async () => {
      const [checks, ready, configs] = await Promise.all([
        ask(api.GET('/api/checks')),
        ask(api.GET('/api/checks/policies')),
        ask(api.GET('/api/communities/{id}/checks', { params: { path: { id } } })),
      ]);
      const parents = new Set(configs.flatMap(({ managed_by }) => managed_by ?? []));
      const managed = await Promise.all(
        [...parents].map(async (parent) => ((await manages(parent)) ? [parent] : [])),
      );
      return { checks, ready, configs, managing: managed.flat() };
    },
  });
}

export async function manages(id: string): Promise<boolean> {
  const call = api.GET('/api/communities/{id}', { params: { path: { id } } });
  // A restricted parent is hidden from those who are not its members.
  if ([403, 404].includes((await call).response.status)) return false;
  return (await ask(call)).ui.permissions.can_manage;
}

export function isLocked({ managed_by }: Config, { managing }: Policy): boolean {
  return managed_by !== null && !managing.includes(managed_by);
}

export function addressOf(config: Config): { path: { id: string; config: string } } {
  return { path: { id: config.community_id ?? '', config: config.id } };
}

function unchangedSince(config: Config): Record<string, string> {
  return { 'if-match': `"${config.revision_id}"` };
}

export function changeConfig(config: Config, body: Partial<Settings>): Promise<Config> {
  const options = { params: addressOf(config), headers: unchangedSince(config), body };
  return ask(api.PUT('/api/communities/{id}/checks/{config}', options));
}

export async function deleteConfig(config: Config): Promise<void> {
  const options = { params: addressOf(config), headers: unchangedSince(config) };
  await ask(api.DELETE('/api/communities/{id}/checks/{config}', options));
}
