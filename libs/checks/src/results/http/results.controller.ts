import { Controller, Get, Param } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import { Answers, type Caller, fromRequest, NotFound, Public, Who } from '#kernel';
import { type Listing, Listings, NO_HISTORY } from '../listings.js';
import { RunPresenter } from './run-presenter.js';
import { ChecksView, RunView } from './run-views.js';

const WithHistory = (): ParameterDecorator =>
  fromRequest(
    ({ query }) => /^(true|1)$/i.test(String((query as { history?: string | string[] }).history)),
    ApiQuery({ name: 'history', required: false, type: Boolean, description: 'Also list superseded runs.' }),
  );

@Controller('api')
export class ResultsController {
  constructor(
    private readonly listings: Listings,
    private readonly presenter: RunPresenter,
  ) {}

  @Get('records/:id/draft/checks')
  @Answers(200, "List a draft's runs", ChecksView)
  async listOfDraft(
    @Who() caller: Caller,
    @Param('id') id: string,
    @WithHistory() history: boolean,
  ): Promise<ChecksView> {
    return this.list(await this.listings.ofDraft(caller, id), history);
  }

  @Get('records/:id/draft/checks/:run')
  @Answers(200, "Read a draft's run", RunView)
  async readOfDraft(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('run') run: string,
  ): Promise<RunView> {
    return this.read(await this.listings.ofDraft(caller, id), run);
  }

  @Get('records/:id/draft/:community/checks')
  @Answers(200, "List a draft's runs for one community", ChecksView)
  async listOfCommunity(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('community') community: string,
    @WithHistory() history: boolean,
  ): Promise<ChecksView> {
    return this.list(await this.listings.ofDraftIn(caller, id, community), history);
  }

  @Get('records/:id/draft/:community/checks/:run')
  @Answers(200, "Read a draft's run for one community", RunView)
  async readOfCommunity(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('community') community: string,
    @Param('run') run: string,
  ): Promise<RunView> {
    return this.read(await this.listings.ofDraftIn(caller, id, community), run);
  }

  @Get('records/:id/checks')
  @Public()
  @Answers(200, "List a published record's runs; the public sees only outcomes", ChecksView)
  async listOfRecord(
    @Who() caller: Caller,
    @Param('id') id: string,
    @WithHistory() history: boolean,
  ): Promise<ChecksView> {
    return this.list(await this.listings.ofRecord(caller, id), history);
  }

  @Get('records/:id/checks/:run')
  @Public()
  @Answers(200, "Read a published record's run", RunView)
  async readOfRecord(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('run') run: string,
  ): Promise<RunView> {
    return this.read(await this.listings.ofRecord(caller, id), run);
  }

  @Get('requests/:id/checks')
  @Answers(200, 'List the runs that bear on a request', ChecksView)
  async listOfRequest(
    @Who() caller: Caller,
    @Param('id') id: string,
    @WithHistory() history: boolean,
  ): Promise<ChecksView> {
    return this.list(await this.listings.ofRequest(caller, id), history);
  }

  @Get('requests/:id/checks/:run')
  @Answers(200, 'Read a run that bears on a request', RunView)
  async readOfRequest(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Param('run') run: string,
  ): Promise<RunView> {
    return this.read(await this.listings.ofRequest(caller, id), run);
  }

  private async list(listing: Listing, history: boolean): Promise<ChecksView> {
    return this.presenter.list(listing, history ? await this.listings.historyOf(listing) : NO_HISTORY);
  }

  private async read(listing: Listing, runId: string): Promise<RunView> {
    const find = ({ hits, published_hits = [] }: ChecksView): RunView | undefined =>
      [...hits, ...published_hits].find(({ id }) => id === runId);
    const run = find(await this.list(listing, false)) ?? find(await this.list(listing, true));
    if (!run) throw new NotFound(`There is no run "${runId}" here.`);
    return run;
  }
}
