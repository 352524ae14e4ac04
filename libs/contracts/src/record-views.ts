import { type Static, Type } from '@sinclair/typebox';
import { AnyObject, type Caller, Nullable, OneOf, Timestamp } from '#kernel';
import { SEVERITIES } from '#rules';
import { ChecksSummary } from './checks.js';
import { CommunityMention, CommunityPermissions } from './communities.js';
import { type RequestState, RequestView } from './requests.js';

export const Finding = Type.Object(
  {
    field: Type.String(),
    messages: Type.Array(Type.String()),
    description: Type.Optional(Type.String({ description: 'Sanitised HTML.' })),
    severity: Type.Optional(OneOf(SEVERITIES)),
    context: Type.Optional(Type.Object({ community: Type.Optional(Type.String()), check: Type.String() })),
    rule_id: Type.Optional(Type.String()),
    run_id: Type.Optional(Type.String()),
    excused: Type.Optional(Type.Boolean({ description: 'Waived, or allowed as an existing problem.' })),
  },
  {
    title: 'Finding',
    description:
      "A check's finding or, without `context`, a validation error or a warning of the server's own.",
  },
);
export type Finding = Static<typeof Finding>;

export const FileView = Type.Object(
  {
    key: Type.String(),
    status: OneOf(['pending', 'completed']),
    file_id: Type.Optional(Type.String()),
    size: Type.Optional(Type.Integer()),
    checksum: Type.Optional(Type.String()),
    mimetype: Type.String(),
    storage_class: OneOf(['L']),
    transfer: Type.Object({
      type: OneOf(['L', 'M']),
      parts: Type.Optional(Type.Integer()),
      part_size: Type.Optional(Type.Integer()),
      received: Type.Optional(Type.Array(Type.Integer(), { description: 'The parts that have arrived.' })),
    }),
    metadata: Nullable(AnyObject),
    created: Type.String(),
    updated: Type.String(),
    links: Type.Object({
      self: Type.String(),
      content: Type.String(),
      commit: Type.Optional(Type.String()),
      parts: Type.Optional(
        Type.Array(Type.Object({ part: Type.Integer(), url: Type.String(), expiration: Type.String() })),
      ),
      preview: Type.Optional(Type.String({ description: 'Of a README, a table or an archive.' })),
      original: Type.Optional(
        Type.String({ description: 'Where an imported file is, whose bytes are not here.' }),
      ),
    }),
  },
  { title: 'File' },
);
export type FileView = Static<typeof FileView>;

export const RecordView = Type.Object(
  {
    id: Type.String(),
    metadata: AnyObject,
    custom_fields: AnyObject,
    pids: AnyObject,
    access: AnyObject,
    files: Type.Object({
      enabled: Type.Boolean(),
      count: Type.Integer(),
      total_bytes: Type.Integer(),
      entries: Type.Optional(Type.Record(Type.String(), AnyObject)),
    }),
    parent: Type.Object({
      id: Type.String(),
      pids: AnyObject,
      access: Type.Object({
        owned_by: Type.Object({ user: Type.String() }),
        grants: Type.Array(AnyObject, { description: 'Always empty.' }),
        links: Type.Array(AnyObject, { description: 'Always empty.' }),
      }),
      communities: Type.Object({
        ids: Type.Array(Type.String()),
        default: Nullable(Type.String()),
        entries: Type.Array(CommunityMention),
        unnamed: Type.Optional(
          Type.Array(Type.String(), {
            description: 'For the owner: stand-ins for the ids of restricted communities that it may leave.',
          }),
        ),
      }),
      review: Type.Optional(
        Type.Composite(
          [RequestView, Type.Object({ ui: Type.Object({ permissions: CommunityPermissions }) })],
          {
            title: 'Review',
          },
        ),
      ),
    }),
    versions: Type.Object({
      index: Type.Integer(),
      is_latest: Type.Boolean(),
      is_latest_draft: Type.Boolean(),
    }),
    status: OneOf(['draft', 'draft_with_review', 'in_review', 'declined', 'new_version_draft', 'published']),
    imported: Type.Optional(
      Type.Object(
        { id: Nullable(Type.String()), url: Nullable(Type.String()) },
        { description: 'Where an imported record comes from.' },
      ),
    ),
    is_draft: Type.Boolean(),
    is_published: Type.Boolean(),
    revision_id: Type.Integer(),
    created: Timestamp,
    updated: Timestamp,
    errors: Type.Optional(Type.Array(Finding)),
    ui: Type.Object({
      permissions: Type.Object({ can_edit: Type.Boolean(), can_manage: Type.Boolean() }),
      checks_summary: Type.Optional(ChecksSummary),
      version_reviews: Type.Optional(
        Type.Array(
          Type.Object({
            community: Nullable(CommunityMention),
            state: OneOf(['needed', 'open', 'accepted']),
            request_id: Nullable(Type.String()),
          }),
          { description: 'Of a new version: the communities that have to accept it.' },
        ),
      ),
      communities: Type.Optional(Type.Record(Type.String(), CommunityMention)),
      checks: Type.Optional(
        Type.Record(
          Type.String(),
          Type.Object({ id: Type.String(), name: Type.String(), description: Type.String() }),
        ),
      ),
    }),
    links: Type.Record(Type.String(), Type.String()),
  },
  {
    title: 'Record',
    description: 'A draft or a published record. Keys that we do not know are kept beside these.',
  },
);
export type RecordView = Static<typeof RecordView>;

/** What a review's state makes of its draft's `status`. */
export const DRAFT_STATUS: Partial<Record<RequestState, RecordView['status']>> = {
  created: 'draft_with_review',
  submitted: 'in_review',
  declined: 'declined',
};

export abstract class RecordViews {
  abstract draft(caller: Caller, id: string): Promise<RecordView>;
}
