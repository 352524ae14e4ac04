import { Injectable } from '@nestjs/common';
import {
  type CommunityFacts,
  type CommunityView,
  type CommunityViews,
  mention,
  type Roles,
} from '#contracts';
import { type Caller, type PageInParts, type Search, Settings, sql, type Sql } from '#kernel';
import { CommunityLookup } from '../application/community-lookup.js';
import { CommunitySearch } from '../application/community-search.js';
import { type Community, MEMBERSHIP } from '../domain/community.js';

@Injectable()
export class CommunityPresenter implements CommunityViews {
  constructor(
    private readonly lookup: CommunityLookup,
    private readonly communities: CommunitySearch,
    private readonly settings: Settings,
  ) {}

  async one(caller: Caller, community: Community): Promise<CommunityView> {
    return this.view(community, await this.lookup.rolesOf(caller), await this.parentsOf([community]));
  }

  among(caller: Caller, ids: readonly string[], search: Search): Promise<PageInParts<CommunityView>> {
    return this.page(caller, search, sql`id = ANY(${ids})`);
  }

  async page(caller: Caller, search: Search, scope?: Sql): Promise<PageInParts<CommunityView>> {
    const roles = await this.lookup.rolesOf(caller);
    const found = await this.communities.find(roles, search, scope);
    return search.answerInParts(this.settings.publicUrl, found, async (hits) => {
      const parents = await this.parentsOf(hits);
      return hits.map((hit) => this.view(hit, roles, parents));
    });
  }

  private parentsOf(communities: Community[]): Promise<Map<string, CommunityFacts>> {
    return this.lookup.withParents(communities.flatMap(({ parentId }) => parentId ?? []));
  }

  private view(community: Community, roles: Roles, parents: Map<string, CommunityFacts>): CommunityView {
    const parent = parents.get(community.parentId ?? '');
    const self = `${this.settings.apiUrl}/communities/${community.id}`;
    const settings = community.settings();
    return {
      id: community.id,
      ...settings,
      access: { ...settings.access, ...MEMBERSHIP },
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
        policy: `${self}/policy`,
        subcommunities: `${self}/subcommunities`,
      },
    };
  }
}
