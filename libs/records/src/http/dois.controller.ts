import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { RecordView } from '#contracts';
import { AdminOnly, Answers, Nullable, Outbox, Settings, type SignedIn, Who } from '#kernel';
import { DoiReservations } from '../application/doi-reservations.js';
import { OlderDois } from '../application/older-dois.js';
import { RecordPresenter } from './record-presenter.js';

const DoiStateView = Type.Object(
  {
    prefix: Nullable(Type.String({ description: 'Null without a DataCite account.' })),
    without_doi: Type.Integer({ description: 'Published versions, apart from imports.' }),
    waiting: Type.Integer({ description: 'Changes that DataCite has yet to be told of.' }),
    failed: Type.Integer({ description: 'Changes that it has refused.' }),
  },
  { title: 'DoiState' },
);

@Controller('api')
export class DoisController {
  constructor(
    private readonly reservations: DoiReservations,
    private readonly older: OlderDois,
    private readonly presenter: RecordPresenter,
    private readonly outbox: Outbox,
    private readonly settings: Settings,
  ) {}

  @Post('records/:id/draft/pids/doi')
  @Answers(201, 'Reserve a DOI', RecordView)
  async reserve(@Who() caller: SignedIn, @Param('id') id: string): Promise<RecordView> {
    const { draft, parent } = await this.reservations.reserve(caller, id);
    return this.presenter.one(caller, draft, parent);
  }

  @Delete('records/:id/draft/pids/doi')
  @Answers(200, "Drop a draft's DOI", RecordView)
  async drop(@Who() caller: SignedIn, @Param('id') id: string): Promise<RecordView> {
    const { draft, parent } = await this.reservations.drop(caller, id);
    return this.presenter.one(caller, draft, parent);
  }

  @Get('admin/dois')
  @AdminOnly()
  @Answers(200, 'Read how the registration of DOIs stands', DoiStateView)
  async state(): Promise<Static<typeof DoiStateView>> {
    const { unfinished = 0, failed = 0 } =
      (await this.outbox.load()).find(({ lane }) => lane === 'dois') ?? {};
    return {
      prefix: this.settings.dataCite?.prefix ?? null,
      without_doi: await this.older.count(),
      waiting: unfinished,
      failed,
    };
  }

  @Post('admin/dois/actions/assign')
  @AdminOnly()
  @Answers(202, 'Give a DOI to every published version that has none, apart from imports')
  assign(): Promise<void> {
    return this.older.start();
  }
}
