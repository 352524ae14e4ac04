import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { type Role, ROLES } from '#contracts';
import {
  Answers,
  ChoiceField,
  DtoBody,
  ListField,
  OneOf,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type SignedIn,
  SORTS,
  TextField,
  Timestamp,
  Who,
} from '#kernel';
import { Members } from '../application/members.js';

class MemberReference {
  @ChoiceField(['user']) type!: 'user';
  @TextField({ max: 100 }) id!: string;
}

class MemberList {
  @ListField(MemberReference) members!: MemberReference[];
}

class MembersWithRole extends MemberList {
  @ChoiceField(ROLES) role!: Role;
}

const MemberView = Type.Object(
  {
    id: Type.String(),
    member: Type.Object({ type: OneOf(['user']), id: Type.String(), name: Type.String() }),
    role: OneOf(ROLES),
    is_current_user: Type.Boolean(),
    created: Timestamp,
  },
  { title: 'Member' },
);

const idsOf = ({ members }: MemberList): string[] => members.map(({ id }) => id);

@Controller('api/communities/:id/members')
export class MembersController {
  constructor(
    private readonly members: Members,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Answers(200, 'Search the members', SearchOf(MemberView))
  async list(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams({ role: ROLES, sort: [...SORTS, 'name'] }) search: Search,
  ): Promise<SearchView<Static<typeof MemberView>>> {
    const { hits, total } = await this.members.list(caller, id, search);
    const views = hits.map(({ member, name }) => ({
      id: `${member.communityId}:${member.userId}`,
      member: { type: 'user' as const, id: member.userId, name },
      role: member.role,
      is_current_user: member.userId === caller.id,
      created: member.created,
    }));
    return search.answer(this.settings.publicUrl, views, total);
  }

  @Post()
  @Answers(204, 'Add members')
  async add(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(MembersWithRole) body: MembersWithRole,
  ): Promise<void> {
    await this.members.add(caller, id, idsOf(body), body.role);
  }

  @Put()
  @Answers(204, "Change members' role")
  async setRole(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(MembersWithRole) body: MembersWithRole,
  ): Promise<void> {
    await this.members.setRole(caller, id, idsOf(body), body.role);
  }

  @Delete()
  @Answers(204, 'Remove members, or leave')
  async remove(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(MemberList) body: MemberList,
  ): Promise<void> {
    await this.members.remove(caller, id, idsOf(body));
  }
}
