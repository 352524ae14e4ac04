import { type Static, Type } from '@sinclair/typebox';
import { AnyObject, Nullable, OneOf, Timestamp } from '#kernel';
import { SEVERITIES } from '#rules';
import type { ConfigRevision } from '../check-config.js';
import { fieldErrorOf } from '../field-error.js';

const TargetType = OneOf(['record', 'community']);

export const ConfigSettingsView = Type.Object({
  check_id: Type.String(),
  params: AnyObject,
  severity: OneOf(SEVERITIES),
  order: Type.Number(),
  enabled: Type.Boolean(),
  target_type: TargetType,
  enforce_at: OneOf(['submit', 'accept']),
  existing_problems: OneOf(['block', 'allow']),
});

export const ConfigBody = Type.Partial(
  Type.Composite([ConfigSettingsView, Type.Object({ clone_from: Type.String() })]),
  { title: 'ConfigBody' },
);

export const Warnings = Type.Array(
  Type.Object({ field: Type.String(), messages: Type.Array(Type.String()) }, { title: 'ConfigWarning' }),
);

export const ConfigView = Type.Composite(
  [
    ConfigSettingsView,
    Type.Object({
      id: Type.String(),
      community_id: Nullable(Type.String()),
      managed_by: Nullable(Type.String({ description: 'The parent whose managers alone may change it.' })),
      revision_id: Type.Integer(),
      required: Type.Boolean(),
      warnings: Warnings,
      updated: Timestamp,
      links: Type.Object({ self: Type.String(), revisions: Type.String() }),
    }),
  ],
  { title: 'Config' },
);
export type ConfigView = Static<typeof ConfigView>;

export function presentConfig(
  apiUrl: string,
  { configId, communityId, revision, settings, required, warnings, created }: ConfigRevision,
  managedBy: string | null = null,
): ConfigView {
  const self = `${apiUrl}/${communityId === null ? 'admin' : `communities/${communityId}`}/checks/${configId}`;
  return {
    id: configId,
    community_id: communityId,
    managed_by: managedBy,
    ...settings,
    revision_id: revision,
    required,
    warnings: warnings.map(fieldErrorOf),
    updated: created,
    links: { self, revisions: `${self}/revisions` },
  };
}

export const CheckView = Type.Object(
  {
    id: Type.String(),
    name: Type.String(),
    description: Type.String(),
    target_types: Type.Array(TargetType),
    params_schema: AnyObject,
    rules: Type.Optional(
      Type.Array(Type.Object({ id: Type.String(), title: Type.String() }), {
        description: 'Those that `skip` can name.',
      }),
    ),
  },
  { title: 'Check' },
);
export type CheckView = Static<typeof CheckView>;

export const ReadyPolicyView = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    summary: Type.String(),
    configs: Type.Array(ConfigSettingsView),
  },
  { title: 'ReadyPolicy' },
);
export type ReadyPolicyView = Static<typeof ReadyPolicyView>;
