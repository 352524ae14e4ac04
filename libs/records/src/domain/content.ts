import { Invalid, orEmptyObject } from '#kernel';
import { canonicalJson, isObject, jsonEquals, type JsonObject } from '#rules';

/** What people write: these five sections, and any other keys that they gave. */
export type Content = JsonObject &
  Record<'metadata' | 'custom_fields' | 'pids' | 'access' | 'files', JsonObject>;

const READ_ONLY = {
  record: [
    ...[
      'id',
      'parent',
      'versions',
      'revision_id',
      'created',
      'updated',
      'expires_at',
      'status',
      'deletion_status',
    ],
    ...['is_draft', 'is_published', 'links', 'errors', 'ui', 'expanded', 'stats', 'media_files', 'imported'],
  ],
  files: ['entries', 'count', 'total_bytes', 'links'],
  access: ['status'],
};

const NO_EMBARGO = { active: false, reason: null };

/** The content that a body states. Where it is silent on `access`, `files` or `pids`, those of `previous` stay. */
export function contentFrom(body: JsonObject, previous?: Content): Content {
  const access = without(section(body, 'access') ?? {}, READ_ONLY.access);
  if (access.embargo !== undefined) access.embargo = orEmptyObject(access.embargo);
  // A client sends back what it was given, and that is no change.
  if (previous && previous.access.embargo === undefined && jsonEquals(access.embargo, NO_EMBARGO))
    delete access.embargo;
  const record = access.record ?? previous?.access.record ?? 'public';
  // Files that nobody spoke of are never more open than their record.
  const fileAccess =
    access.files ?? (record === 'public' ? (previous?.access.files ?? record) : 'restricted');
  const files = without(section(body, 'files') ?? previous?.files ?? {}, READ_ONLY.files);
  const enabled = files.enabled ?? previous?.files.enabled ?? true;
  if (typeof enabled !== 'boolean')
    throw Invalid.field('files.enabled', 'files.enabled must be true or false.');
  return {
    ...without(body, READ_ONLY.record),
    metadata: section(body, 'metadata') ?? {},
    custom_fields: section(body, 'custom_fields') ?? {},
    pids: section(body, 'pids') ?? previous?.pids ?? {},
    access: previous && !section(body, 'access') ? previous.access : { ...access, record, files: fileAccess },
    // Only an import states a count, and no edit can list the files that it stands for.
    files: { ...files, enabled, ...(previous?.files.count !== undefined && { count: previous.files.count }) },
  };
}

export function underEmbargo({ embargo }: JsonObject): boolean {
  return isObject(embargo) && embargo.active === true;
}

/** InvenioRDM's clients count on there being one. */
export function withDefaultEmbargo(access: JsonObject): JsonObject {
  return access.embargo === undefined ? { ...access, embargo: NO_EMBARGO } : access;
}

export function grantsSameAccess(a: JsonObject, b: JsonObject): boolean {
  const terms = (access: JsonObject): string =>
    canonicalJson([access.record, access.files, underEmbargo(access) && access.embargo]);
  return terms(a) === terms(b);
}

function section(body: JsonObject, name: string): JsonObject | undefined {
  const value = orEmptyObject(body[name] ?? undefined);
  if (value === undefined || isObject(value)) return value;
  throw Invalid.field(name, `${name} must be an object.`);
}

function without(object: JsonObject, keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}
