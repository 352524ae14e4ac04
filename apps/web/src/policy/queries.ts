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

/** These wait for a community's members. */
export const BY_PEOPLE = ['required-approvals', 'checklist'];

/** A community's id, or null for the instance. */
export type Home = string | null;

export function usePolicy(id: Home): UseQueryResult<Policy> {
  return useQuery({
    queryKey: ['policy', id],
    queryFn: async () => {
      const [checks, ready, configs] = await Promise.all([
        ask(api.GET('/api/checks')),
        ask(api.GET('/api/checks/policies')),
        ask(
          id === null
            ? api.GET('/api/admin/checks')
            : api.GET('/api/communities/{id}/checks', { params: { path: { id } } }),
        ),
      ]);
      const parents = new Set(configs.flatMap(({ managed_by }) => managed_by ?? []));
      const managed = await Promise.all(
        [...parents].map(async (parent) => ((await manages(parent)) ? [parent] : [])),
      );
      const fits = ({ check_id, target_type }: Partial<Settings>): boolean =>
        id !== null || (target_type !== 'community' && !BY_PEOPLE.includes(check_id ?? ''));
      return {
        checks: checks.filter((check) => fits({ check_id: check.id, target_type: check.target_types[0] })),
        ready: ready.filter((offered) => (offered.configs as Settings[]).every(fits)),
        configs,
        managing: managed.flat(),
      };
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

function unchangedSince(config: Config): Record<string, string> {
  return { 'if-match': `"${config.revision_id}"` };
}

export function addConfig(id: Home, body: Settings): Promise<Config> {
  return id === null
    ? ask(api.POST('/api/admin/checks', { body }))
    : ask(api.POST('/api/communities/{id}/checks', { params: { path: { id } }, body }));
}

export function readConfig(id: Home, config: string): Promise<Config> {
  return id === null
    ? ask(api.GET('/api/admin/checks/{config}', { params: { path: { config } } }))
    : ask(api.GET('/api/communities/{id}/checks/{config}', { params: { path: { id, config } } }));
}

export function readRevisions({ community_id: id, id: config }: Config): Promise<Config[]> {
  return id === null
    ? ask(api.GET('/api/admin/checks/{config}/revisions', { params: { path: { config } } }))
    : ask(api.GET('/api/communities/{id}/checks/{config}/revisions', { params: { path: { id, config } } }));
}

export function changeConfig(saved: Config, body: Partial<Settings>): Promise<Config> {
  const [{ community_id: id, id: config }, headers] = [saved, unchangedSince(saved)];
  return id === null
    ? ask(api.PUT('/api/admin/checks/{config}', { params: { path: { config } }, headers, body }))
    : ask(
        api.PUT('/api/communities/{id}/checks/{config}', { params: { path: { id, config } }, headers, body }),
      );
}

export async function deleteConfig(saved: Config): Promise<void> {
  const [{ community_id: id, id: config }, headers] = [saved, unchangedSince(saved)];
  await (id === null
    ? ask(api.DELETE('/api/admin/checks/{config}', { params: { path: { config } }, headers }))
    : ask(
        api.DELETE('/api/communities/{id}/checks/{config}', { params: { path: { id, config } }, headers }),
      ));
}
