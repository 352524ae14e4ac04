import type { Schema } from '../api/client';

export type Role = Schema<'Member'>['role'];

/** Each includes the one before. */
export const ROLES: Record<Role, { name: string; may: string }> = {
  reader: { name: 'Reader', may: 'Reads restricted records.' },
  curator: {
    name: 'Curator',
    may: 'Also reviews, edits and removes records, waives checks and runs audits.',
  },
  manager: { name: 'Manager', may: 'Also looks after members, checks and subcommunities.' },
  owner: { name: 'Owner', may: 'Also changes the settings, and can delete the community.' },
};

/** Nobody grants a role above their own, or changes a member who has one. */
export function rolesManagedWith({ can_manage, can_update }: Schema<'CommunityPermissions'>): Role[] {
  if (!can_manage) return [];
  return can_update ? ['reader', 'curator', 'manager', 'owner'] : ['reader', 'curator', 'manager'];
}
