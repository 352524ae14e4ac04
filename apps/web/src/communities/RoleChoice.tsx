import type { ReactNode } from 'react';
import { Choice } from './Choice';
import { type Role, ROLES, rolesManagedWith } from './roles';
import { useCommunity } from './use-community';

export function RoleChoice(props: { value: Role; onChange: (role: Role) => void }): ReactNode {
  const roles = rolesManagedWith(useCommunity().ui.permissions);
  return (
    <Choice
      label="Role"
      options={roles.map((role) => [role, ROLES[role].name, ROLES[role].may])}
      {...props}
    />
  );
}
