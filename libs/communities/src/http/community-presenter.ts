import { Injectable } from '@nestjs/common';
import { type CommunityFacts, type CommunityView, mention, type Roles } from '#contracts';
import { type Caller, type Page, type Search, type SearchView, Settings } from '#kernel';
import { CommunityLookup } from '../application/community-lookup.js';
import type { Community } from '../domain/community.js';

@Injectable()
export class CommunityPresenter {
  constructor(
    private readonly lookup: CommunityLookup,
    private readonly settings: Settings,
  ) {}

  async one(caller: Caller, community: Community): Promise<CommunityView> {
    return this.view(community, await this.lookup.rolesOf(caller), await this.parentsOf([community]));
  }

  async page(
    roles: Roles,
    search: Search,
    { hits, total }: Page<Community>,
  ): Promise<SearchView<CommunityView>> {
    const parents = await this.parentsOf(hits);
    return search.answer(
      this.settings.publicUrl,
      hits.map((hit) => this.view(hit, roles, parents)),
      total,
    );
  }

  private parentsOf(communities: Community[]): Promise<Map<string, CommunityFacts>> {
    return this.lookup.withParents(communities.flatMap(({ parentId }) => parentId ?? []));
  }

  private view(community: Community, roles: Roles, parents: Map<string, CommunityFacts>): CommunityView {
    const parent = parents.get(community.parentId ?? '');
    const self = `${this.settings.apiUrl}/communities/${community.id}`;
    return {
      id: community.id,
      slug: community.slug,
      metadata: community.metadata,
      custom_fields: community.customFields,
      access: {
        visibility: community.visibility,
        review_policy: community.reviewPolicy,
        record_submission_policy: community.submissionPolicy,
        auto_accept: community.autoAccept,
      },
      children: { allow: community.allowsChildren },
      parent: parent && roles.sees(parent) ? mention(parent) : null,
      revision_id: community.revision,
      created: community.created,
      updated: community.updated,
      ui: { role: roles.in(community.id), permissions: roles.permissionsIn(community) },
      links: {
        self,
        self_html: `${this.settings.publicUrl}/communities/${community.slug}`,
        members: `${self}/members`,
        records: `${self}/records`,
        requests: `${self}/requests`,
        checks: `${self}/checks`,
      },
    };
  }
}
