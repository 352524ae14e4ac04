import { Global, Module } from '@nestjs/common';
import { CommunityQueries } from '#contracts';
import { Communities } from './application/communities.js';
import { CommunityLookup } from './application/community-lookup.js';
import { Members } from './application/members.js';
import { Community } from './domain/community.js';
import { Member } from './domain/member.js';
import { CommunitiesController } from './http/communities.controller.js';
import { CommunityPresenter } from './http/community-presenter.js';
import { MembersController } from './http/members.controller.js';

export const COMMUNITY_ENTITIES = [Community, Member];

@Global()
@Module({
  controllers: [CommunitiesController, MembersController],
  providers: [
    Communities,
    CommunityLookup,
    CommunityPresenter,
    Members,
    { provide: CommunityQueries, useExisting: CommunityLookup },
  ],
  exports: [CommunityQueries],
})
export class CommunitiesModule {}
