import { Global, Module } from '@nestjs/common';
import { CommunityQueries, CommunityViews } from '#contracts';
import { Communities } from './application/communities.js';
import { CommunityLookup } from './application/community-lookup.js';
import { CommunitySearch } from './application/community-search.js';
import { Members } from './application/members.js';
import { Subcommunities } from './application/subcommunities.js';
import { Community } from './domain/community.js';
import { Member } from './domain/member.js';
import { CommunitiesController } from './http/communities.controller.js';
import { CommunityPresenter } from './http/community-presenter.js';
import { MembersController } from './http/members.controller.js';
import { SubcommunitiesController } from './http/subcommunities.controller.js';

export const COMMUNITY_ENTITIES = [Community, Member];

@Global()
@Module({
  controllers: [CommunitiesController, MembersController, SubcommunitiesController],
  providers: [
    Communities,
    CommunityLookup,
    CommunityPresenter,
    CommunitySearch,
    Members,
    Subcommunities,
    { provide: CommunityQueries, useExisting: CommunityLookup },
    { provide: CommunityViews, useExisting: CommunityPresenter },
  ],
  exports: [CommunityQueries, CommunityViews],
})
export class CommunitiesModule {}
