import { Injectable } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import {
  type CommunityFacts,
  CommunityQueries,
  DraftsPresenting,
  type Finding,
  mention,
  type RecordRights,
  RecordView,
  type RecordViews,
  type Roles,
} from '#contracts';
import {
  type Caller,
  Events,
  FacetView,
  type Found,
  type PageInParts,
  type Search,
  SearchOf,
  Settings,
  together,
} from '#kernel';
import { doiUrl } from '#rules';
import { draftErrors, TAKEN_DOWN } from '../application/fitness.js';
import { MintedDois } from '../application/minted-dois.js';
import { RecordLookup, standingRights } from '../application/record-lookup.js';
import { withDefaultEmbargo } from '../domain/content.js';
import { pidsOf } from '../domain/doi.js';
import { Draft } from '../domain/draft.js';
import type { Parent } from '../domain/parent.js';
import type { Revision } from '../domain/revision.js';
import { doiOf } from '../search/record-index.js';
import { RecordSearch } from '../search/record-search.js';

export const RecordsView = SearchOf(RecordView, { aggregations: Type.Record(Type.String(), FacetView) });

const TAKEN_DOI: Finding = {
  field: 'pids.doi',
  messages: [
    'Another record here has this DOI. If this is a new version or another work, it needs a DOI of its own.',
  ],
  severity: 'warning',
};

interface Shown {
  revision: Revision;
  parent: Parent;
  rights?: RecordRights;
}

@Injectable()
export class RecordPresenter implements RecordViews {
  constructor(
    private readonly lookup: RecordLookup,
    private readonly search: RecordSearch,
    private readonly dois: MintedDois,
    private readonly communities: CommunityQueries,
    private readonly events: Events,
    private readonly settings: Settings,
  ) {}

  async draft(caller: Caller, id: string): Promise<RecordView> {
    const { draft, parent } = await this.lookup.readableDraft(caller, id);
    return this.one(caller, draft, parent);
  }

  async one(caller: Caller, revision: Revision, parent: Parent): Promise<RecordView> {
    const [view] = await this.many(caller, [
      { revision, parent, rights: await this.lookup.rights(caller, parent) },
    ]);
    return view as RecordView;
  }

  page(caller: Caller, search: Search, found: Found<Revision>): PageInParts<RecordView> {
    return search.answerInParts(this.settings.publicUrl, found, async (hits) => {
      const parents = await this.lookup.parents(hits.map(({ parentId }) => parentId));
      const shown = hits.flatMap((revision) => {
        const parent = parents.get(revision.parentId);
        return parent ? { revision, parent } : [];
      });
      return this.many(caller, shown);
    });
  }

  private async many(caller: Caller, shown: Shown[]): Promise<RecordView[]> {
    const roles = await this.communities.rolesOf(caller);
    const unpublished = shown.map(({ revision }) => revision).filter(({ isDraft }) => isDraft);
    const [communities, withTakenDoi, doiFaults] = await together(
      this.communities.withParents([...new Set(shown.flatMap(({ parent }) => parent.communityIds))]),
      this.search.withTakenDoi(roles, unpublished),
      this.dois.faultsOf(unpublished),
    );
    const views = shown.map((item) => ({ view: this.view(item, roles, communities), parent: item.parent }));
    const drafts = views.filter(({ view }) => view.is_draft);
    for (const { view, parent } of drafts) {
      const fault = doiFaults.get(view.id) ?? (withTakenDoi.has(view.id) && TAKEN_DOI);
      if (fault) view.errors?.push(fault);
      if (parent.isTakenDown) view.errors?.push({ field: 'parent', messages: [TAKEN_DOWN] });
    }
    if (drafts.length > 0) await this.events.publish(new DraftsPresenting(caller, drafts));
    return views.map(({ view }) => view);
  }

  private view(shown: Shown, roles: Roles, communities: Map<string, CommunityFacts>): RecordView {
    const { revision, parent, rights = standingRights(roles, parent) } = shown;
    const draft = revision instanceof Draft ? revision : undefined;
    const named = parent.communityIds
      .flatMap((id) => communities.get(id) ?? [])
      .filter((community) => roles.sees(community));
    const isHeldByChild = (id: string): boolean =>
      parent.communityIds.some((other) => communities.get(other)?.parentId === id);
    const unnamed = parent.communityIds.filter(
      (id) => rights.own && !named.some((community) => community.id === id) && !isHeldByChild(id),
    );
    const document = revision.documentFor(rights);
    const isLatest = parent.latestId === revision.id;
    return {
      id: revision.id,
      ...document,
      access: withDefaultEmbargo(document.access),
      parent: {
        id: parent.id,
        pids: pidsOf(parent.doi),
        access: { owned_by: { user: parent.ownerId }, grants: [], links: [] },
        communities: {
          ids: named.map(({ id }) => id),
          default: named[0]?.id ?? null,
          entries: named.map(mention),
          ...(unnamed.length > 0 && { unnamed: unnamed.map((id) => parent.standInFor(id)) }),
        },
      },
      versions: {
        index: revision.versionIndex,
        is_latest: isLatest,
        is_latest_draft: draft?.isEdit === false || (isLatest && !(rights.edit && parent.hasNextDraft)),
      },
      status: !draft || draft.isEdit ? 'published' : parent.latestId === null ? 'draft' : 'new_version_draft',
      imported: parent.origin ? { id: parent.origin.id, url: parent.origin.url } : undefined,
      is_draft: revision.isDraft,
      is_published: !draft || draft.isEdit,
      revision_id: revision.revision,
      created: revision.created,
      updated: revision.updated,
      ...(draft && { errors: draftErrors(draft, parent.communityIds, communities) }),
      ui: { permissions: { can_edit: rights.edit, can_manage: rights.own } },
      links: this.links(revision, parent),
    };
  }

  private links(revision: Revision, parent: Parent): Record<string, string> {
    const { id, isDraft, files } = revision;
    const [doi, parentDoi] = [doiOf(revision), parent.doi].map((each) => doiUrl(each ?? undefined));
    const record = `${this.settings.apiUrl}/records/${id}`;
    const self = isDraft ? `${record}/draft` : record;
    return {
      self,
      self_html: `${this.settings.publicUrl}/${isDraft ? 'uploads' : 'records'}/${id}`,
      files: `${self}/files`,
      checks: `${self}/checks`,
      requests: `${record}/requests`,
      communities: `${record}/communities`,
      versions: `${record}/versions`,
      latest: `${record}/versions/latest`,
      draft: `${record}/draft`,
      reserve_doi: `${record}/draft/pids/doi`,
      ...(doi && { doi }),
      ...(parentDoi && { parent_doi: parentDoi }),
      ...(!isDraft &&
        files.length > 0 &&
        files.every(({ bytes }) => bytes?.id) && { archive: `${record}/files-archive` }),
      ...(isDraft && {
        publish: `${self}/actions/publish`,
        review: `${self}/review`,
        'submit-review': `${self}/actions/submit-review`,
      }),
    };
  }
}
