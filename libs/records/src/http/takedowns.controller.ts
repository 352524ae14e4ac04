import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { RecordView } from '#contracts';
import {
  AdminOnly,
  Answers,
  Closed,
  DtoBody,
  FlagField,
  IfMatch,
  NestedField,
  Nullable,
  type Precondition,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type SignedIn,
  TextField,
  Timestamp,
  Who,
} from '#kernel';
import { MAX_TOMBSTONE_TEXT, Takedowns } from '../application/takedowns.js';
import { TakenDownVersions } from '../application/taken-down-versions.js';
import type { Takedown } from '../domain/takedown.js';
import { RecordPresenter } from './record-presenter.js';

class RemovalReason {
  @TextField({ max: 100 }) id!: string;
}

@Closed()
class TombstoneWords {
  @TextField({ max: MAX_TOMBSTONE_TEXT, min: 0, optional: true }) note?: string;
  @NestedField(RemovalReason, { optional: true }) removal_reason?: RemovalReason;
  @TextField({ max: MAX_TOMBSTONE_TEXT, min: 0, optional: true }) citation_text?: string;
  @FlagField() is_visible?: boolean;
}

@Closed()
class TakedownGrounds extends TombstoneWords {
  @FlagField() all_versions?: boolean;
}

const TombstoneView = Type.Object(
  {
    note: Type.String(),
    removal_reason: Type.Optional(Type.Object({ id: Type.String() })),
    removed_by: Type.Object({ user: Type.String() }),
    removal_date: Type.String(),
    citation_text: Type.String(),
    is_visible: Type.Boolean(),
  },
  { title: 'Tombstone' },
);

const TakedownView = Type.Object(
  {
    id: Type.String(),
    parent_id: Type.String(),
    version_index: Type.Integer(),
    title: Type.String(),
    tombstone: TombstoneView,
    purged: Nullable(Timestamp),
    shares_files_with: Type.Array(Type.String(), {
      description: 'Published versions that have some of its files too, and still serve them.',
    }),
  },
  { title: 'Takedown' },
);
type TakedownView = Static<typeof TakedownView>;

@Controller('api')
@AdminOnly()
export class TakedownsController {
  constructor(
    private readonly takedowns: Takedowns,
    private readonly versions: TakenDownVersions,
    private readonly presenter: RecordPresenter,
    private readonly settings: Settings,
  ) {}

  @Delete('records/:id/delete')
  @Answers(204, 'Take a version down, or all of them, and leave a tombstone')
  takeDown(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(TakedownGrounds) grounds: TakedownGrounds,
    @IfMatch() precondition: Precondition,
  ): Promise<void> {
    return this.takedowns.takeDown(caller, id, grounds, precondition);
  }

  @Post('records/:id/restore')
  @Answers(200, 'Undo a takedown', RecordView)
  async restore(@Who() caller: SignedIn, @Param('id') id: string): Promise<RecordView> {
    const { record, parent } = await this.versions.restore(caller, id);
    return this.presenter.one(caller, record, parent);
  }

  @Get('admin/takedowns')
  @Answers(200, 'Search the versions that have been taken down, by id, title or note', SearchOf(TakedownView))
  async search(@SearchParams() search: Search): Promise<SearchView<TakedownView>> {
    const { hits, total } = await this.versions.search(search);
    const views: TakedownView[] = [];
    for (const takedown of hits) views.push(await this.present(takedown));
    return search.answer(this.settings.publicUrl, views, total);
  }

  @Put('admin/takedowns/:id')
  @Answers(200, 'Change a tombstone; what the body leaves out stays', TakedownView)
  async reword(
    @Param('id') id: string,
    @DtoBody(TombstoneWords) words: TombstoneWords,
  ): Promise<TakedownView> {
    return this.present(await this.versions.reword(id, words));
  }

  @Post('admin/takedowns/:id/actions/purge')
  @Answers(200, "Delete a taken-down version's metadata and bytes for good", TakedownView)
  async purge(@Param('id') id: string): Promise<TakedownView> {
    return this.present(await this.versions.purge(id));
  }

  private async present(takedown: Takedown): Promise<TakedownView> {
    const { id, parentId, versionIndex, title, tombstone, purged } = takedown;
    const sharing = await this.versions.sharingFilesWith(takedown);
    return {
      id,
      parent_id: parentId,
      version_index: versionIndex,
      title,
      tombstone,
      purged,
      shares_files_with: sharing,
    };
  }
}
