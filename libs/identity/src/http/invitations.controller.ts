import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import { type Role, ROLES } from '#contracts';
import {
  AdminOnly,
  Answers,
  ChoiceField,
  DtoBody,
  ListField,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type SignedIn,
  TextField,
  Who,
} from '#kernel';
import { Invitations } from '../application/invitations.js';
import { LinkView, presentLink } from './views.js';

class Invitee {
  @ChoiceField(['email']) type!: 'email';
  @TextField({ max: 254 }) id!: string;
}

class CommunityInvitation {
  @ListField(Invitee) members!: Invitee[];
  @ChoiceField(ROLES) role!: Role;
}

class InstanceInvitation {
  @TextField({ max: 254 }) email!: string;
}

@Controller('api')
export class InvitationsController {
  constructor(
    private readonly invitations: Invitations,
    private readonly settings: Settings,
  ) {}

  @Post('communities/:id/invitations')
  @Answers(
    201,
    'Invite people to a community by their addresses',
    Type.Object({ invitations: Type.Array(LinkView) }),
  )
  async invite(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(CommunityInvitation) { members, role }: CommunityInvitation,
  ): Promise<{ invitations: LinkView[] }> {
    const issued = await this.invitations.toCommunity(
      caller,
      id,
      members.map((member) => member.id),
      role,
    );
    return { invitations: issued.map(({ link, url }) => presentLink(link, url)) };
  }

  @Get('communities/:id/invitations')
  @Answers(200, "Search a community's open invitations", SearchOf(LinkView))
  async list(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams() search: Search,
  ): Promise<SearchView<LinkView>> {
    return this.page(await this.invitations.managedBy(caller, id), search);
  }

  @Delete('communities/:id/invitations/:invitation')
  @Answers(204, 'Withdraw an invitation to a community')
  async withdraw(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('invitation') invitation: string,
  ): Promise<void> {
    await this.invitations.withdraw(await this.invitations.managedBy(caller, id), invitation);
  }

  @Post('admin/invitations')
  @AdminOnly()
  @Answers(201, 'Invite someone to make an account', LinkView)
  async inviteToInstance(
    @Who() caller: SignedIn,
    @DtoBody(InstanceInvitation) { email }: InstanceInvitation,
  ): Promise<LinkView> {
    const { link, url } = await this.invitations.toInstance(caller, email);
    return presentLink(link, url);
  }

  @Get('admin/invitations')
  @AdminOnly()
  @Answers(200, 'Search the open invitations to make an account', SearchOf(LinkView))
  listOfInstance(@SearchParams() search: Search): Promise<SearchView<LinkView>> {
    return this.page(null, search);
  }

  @Delete('admin/invitations/:invitation')
  @AdminOnly()
  @Answers(204, 'Withdraw an invitation to make an account')
  withdrawOfInstance(@Param('invitation') invitation: string): Promise<void> {
    return this.invitations.withdraw(null, invitation);
  }

  private async page(communityId: string | null, search: Search): Promise<SearchView<LinkView>> {
    const { hits, total } = await this.invitations.list(communityId, search);
    return search.answer(
      this.settings.publicUrl,
      hits.map((link) => presentLink(link)),
      total,
    );
  }
}
