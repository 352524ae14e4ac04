import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import {
  CommunitiesView,
  COMMUNITY_FILTERS,
  type CommunityView,
  RequestView,
  RequestViews,
  WithComment,
} from '#contracts';
import {
  Answers,
  type Caller,
  DtoBody,
  Invalid,
  NestedField,
  type PageInParts,
  Public,
  Search,
  SearchParams,
  type SignedIn,
  TextField,
  Who,
} from '#kernel';
import { CommunityLookup } from '../application/community-lookup.js';
import { type JoinApplication, Subcommunities } from '../application/subcommunities.js';
import { CommunityAccess } from './community-body.js';
import { CommunityPresenter } from './community-presenter.js';

class NewSubcommunity {
  @TextField({ max: 100 }) slug!: string;
  @TextField({ max: 250 }) title!: string;
  @NestedField(CommunityAccess, { optional: true }) access?: CommunityAccess;
}

class JoinBody extends WithComment {
  @TextField({ max: 100, optional: true }) community_id?: string;
  @NestedField(NewSubcommunity, { optional: true }) community?: NewSubcommunity;
  @TextField({ max: 200, optional: true }) award_id?: string;

  applicant(): JoinApplication['applicant'] {
    const { community_id, community } = this;
    if (community_id && !community) return community_id;
    if (community && !community_id)
      return { slug: community.slug, metadata: { title: community.title }, access: community.access };
    throw Invalid.field(
      'community_id',
      'Give either community_id, for a community that you own, or community, for a new one.',
    );
  }
}

@Controller('api/communities/:id')
export class SubcommunitiesController {
  constructor(
    private readonly lookup: CommunityLookup,
    private readonly subcommunities: Subcommunities,
    private readonly presenter: CommunityPresenter,
    private readonly requests: RequestViews,
  ) {}

  @Post('actions/join-request')
  @Answers(201, 'Ask for a community to become a subcommunity of this one', RequestView)
  async apply(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(JoinBody) body: JoinBody,
  ): Promise<RequestView> {
    const application = {
      applicant: body.applicant(),
      awardId: body.award_id,
      comment: body.payload,
    };
    return this.requests.byId(caller, await this.subcommunities.apply(caller, id, application));
  }

  @Get('subcommunities')
  @Public()
  @Answers(200, 'Search the subcommunities', CommunitiesView)
  async list(
    @Who() caller: Caller,
    @Param('id') id: string,
    @SearchParams(COMMUNITY_FILTERS) search: Search,
  ): Promise<PageInParts<CommunityView>> {
    const parent = await this.lookup.get(id);
    (await this.lookup.rolesOf(caller)).requireSight(parent);
    return this.presenter.among(caller, await this.lookup.childrenOf([parent.id]), search);
  }

  @Delete('subcommunities/:child')
  @Answers(204, 'Detach a subcommunity')
  async detach(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('child') child: string,
  ): Promise<void> {
    await this.subcommunities.detach(caller, id, child);
  }
}
