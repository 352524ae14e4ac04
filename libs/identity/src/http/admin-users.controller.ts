import { Controller, Get, Param, Post, Put } from '@nestjs/common';
import { StorageQueries } from '#contracts';
import {
  AdminOnly,
  Answers,
  DtoBody,
  FlagField,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  TextField,
  WholeField,
} from '#kernel';
import { Users } from '../application/users.js';
import type { User } from '../domain/user.js';
import { AccountView, presentAccount, withUsage } from './views.js';

class NewUser {
  @TextField({ max: 254 }) email!: string;
  @TextField({ max: 200 }) name!: string;
  @TextField({ min: 8, max: 1000, optional: true }) password?: string;
  @FlagField() admin?: boolean;
  @WholeField({ optional: true }) quota_size?: number;
}

class UserChanges {
  @TextField({ max: 254, optional: true }) email?: string;
  @TextField({ max: 200, optional: true }) name?: string;
  @TextField({ min: 8, max: 1000, optional: true }) password?: string;
  @FlagField() admin?: boolean;
  @FlagField() active?: boolean;
  @WholeField({ optional: true, nullable: true, description: 'In bytes. Null for no limit.' })
  quota_size?: number | null;
}

@Controller('api/admin/users')
@AdminOnly()
export class AdminUsersController {
  constructor(
    private readonly users: Users,
    private readonly storage: StorageQueries,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Answers(201, 'Add a user, with a first token', AccountView)
  async create(@DtoBody(NewUser) details: NewUser): Promise<AccountView> {
    const { user, token } = await this.users.register(details);
    return { ...(await this.present(user)), token };
  }

  @Get()
  @Answers(200, 'Search users by name or address', SearchOf(AccountView))
  async search(@SearchParams() search: Search): Promise<SearchView<AccountView>> {
    const { hits, total } = await this.users.searchAccounts(search);
    const used = await this.storage.usedBy(hits.map(({ id }) => id));
    return search.answer(
      this.settings.publicUrl,
      hits.map((user) => withUsage(presentAccount(user), used)),
      total,
    );
  }

  @Get(':id')
  @Answers(200, 'Read a user', AccountView)
  async read(@Param('id') id: string): Promise<AccountView> {
    return this.present(await this.users.get(id));
  }

  @Put(':id')
  @Answers(200, 'Change a user; `"active": false` deactivates', AccountView)
  async change(@Param('id') id: string, @DtoBody(UserChanges) changes: UserChanges): Promise<AccountView> {
    return this.present(await this.users.change(id, changes, 'administrator'));
  }

  private async present(user: User): Promise<AccountView> {
    return withUsage(presentAccount(user), await this.storage.usedBy([user.id]));
  }
}
