import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { CommunitiesView, COMMUNITY_FILTERS, CommunityView } from '#contracts';
import {
  Answers,
  type Caller,
  DtoBody,
  IfMatch,
  type PageInParts,
  type Precondition,
  Public,
  Search,
  SearchParams,
  type SignedIn,
  Who,
} from '#kernel';
import { Communities } from '../application/communities.js';
import { CommunityLookup } from '../application/community-lookup.js';
import { CommunityBody } from './community-body.js';
import { CommunityPresenter } from './community-presenter.js';

@Controller('api')
export class CommunitiesController {
  constructor(
    private readonly communities: Communities,
    private readonly lookup: CommunityLookup,
    private readonly presenter: CommunityPresenter,
  ) {}

  @Post('communities')
  @Answers(201, 'Create a community, which you then own', CommunityView)
  async create(@Who() caller: SignedIn, @DtoBody(CommunityBody) body: CommunityBody): Promise<CommunityView> {
    return this.presenter.one(caller, await this.communities.create(caller, body));
  }

  @Get('communities')
  @Public()
  @Answers(200, 'Search communities', CommunitiesView)
  search(
    @Who() caller: Caller,
    @SearchParams(COMMUNITY_FILTERS) search: Search,
  ): Promise<PageInParts<CommunityView>> {
    return this.presenter.page(caller, search);
  }

  @Get('user/communities')
  @Answers(200, 'Search the communities that you are a member of', CommunitiesView)
  async searchOwn(
    @Who() caller: SignedIn,
    @SearchParams(COMMUNITY_FILTERS) search: Search,
  ): Promise<PageInParts<CommunityView>> {
    const roles = await this.lookup.rolesOf(caller);
    return this.presenter.among(caller, roles.communitiesAs('reader'), search);
  }

  @Get('communities/:id')
  @Public()
  @Answers(200, 'Read a community', CommunityView)
  async read(@Who() caller: Caller, @Param('id') id: string): Promise<CommunityView> {
    const community = await this.lookup.whole(id);
    (await this.lookup.rolesOf(caller)).requireSight(community);
    return this.presenter.one(caller, community);
  }

  @Put('communities/:id')
  @Answers(200, 'Change a community; what the body leaves out stays', CommunityView)
  async update(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(CommunityBody) body: CommunityBody,
    @IfMatch() precondition: Precondition,
  ): Promise<CommunityView> {
    return this.presenter.one(caller, await this.communities.update(caller, id, body, precondition));
  }

  @Delete('communities/:id')
  @Answers(204, 'Delete a community')
  async delete(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @IfMatch() precondition: Precondition,
  ): Promise<void> {
    await this.communities.delete(caller, id, precondition);
  }
}
