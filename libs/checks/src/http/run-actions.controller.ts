import { Controller, Param, Post } from '@nestjs/common';
import { RecordView, RecordViews, RequestView, RequestViews, WithComment } from '#contracts';
import { Answers, AnyField, DtoBody, type SignedIn, TextField, Who, WholeField } from '#kernel';
import type { Json } from '#rules';
import { Approvals } from '../application/approvals.js';
import type { OpenRun } from '../application/run-access.js';
import { RunActions } from '../application/run-actions.js';
import { Waivers } from '../application/waivers.js';
import { Listings } from './listings.js';
import { RunPresenter } from './run-presenter.js';
import { RunView } from './run-views.js';

class WaiverWish {
  @TextField({ max: 2000 }) reason!: string;
}

class WaiveBody extends WaiverWish {
  @WholeField({ optional: true }) revision_id?: number;
}

class FixBody {
  @WholeField() action!: number;
  @AnyField() value?: Json;
}

class ApproveBody extends WithComment {
  @WholeField({ optional: true }) revision_id?: number;
}

@Controller('api')
export class RunActionsController {
  constructor(
    private readonly actions: RunActions,
    private readonly waivers: Waivers,
    private readonly approvals: Approvals,
    private readonly listings: Listings,
    private readonly presenter: RunPresenter,
    private readonly records: RecordViews,
    private readonly requests: RequestViews,
  ) {}

  @Post('check-runs/:run/actions/retry')
  @Answers(200, 'Run a check again', RunView)
  async retry(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.view(await this.actions.control(caller, run, 'retry'));
  }

  @Post('check-runs/:run/actions/refresh')
  @Answers(200, 'Ask how a background run is doing', RunView)
  async refresh(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.view(await this.actions.control(caller, run, 'refresh'));
  }

  @Post('check-runs/:run/actions/cancel')
  @Answers(200, 'Cancel a background run', RunView)
  async cancel(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.view(await this.actions.control(caller, run, 'cancel'));
  }

  @Post('check-runs/:run/actions/waive')
  @Answers(200, "Waive a run's present findings", RunView)
  async waive(
    @Who() caller: SignedIn,
    @Param('run') run: string,
    @DtoBody(WaiveBody) body: WaiveBody,
  ): Promise<RunView> {
    return this.view(await this.waivers.waive(caller, run, body.reason, body.revision_id));
  }

  @Post('check-runs/:run/actions/request-waiver')
  @Answers(201, 'Ask those who may waive a run to do so', RequestView)
  async requestWaiver(
    @Who() caller: SignedIn,
    @Param('run') run: string,
    @DtoBody(WaiverWish) body: WaiverWish,
  ): Promise<RequestView> {
    return this.requests.byId(caller, await this.waivers.request(caller, run, body.reason));
  }

  @Post('check-runs/:run/actions/apply')
  @Answers(200, 'Apply a suggested fix and save the draft', RecordView)
  async apply(
    @Who() caller: SignedIn,
    @Param('run') run: string,
    @DtoBody(FixBody) body: FixBody,
  ): Promise<RecordView> {
    return this.records.draft(caller, await this.actions.applyFix(caller, run, body.action, body.value));
  }

  @Post('requests/:id/actions/approve')
  @Answers(200, 'Approve the content that a request would let in', RequestView)
  async approve(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ApproveBody) body: ApproveBody,
  ): Promise<RequestView> {
    await this.approvals.approve(caller, id, { revision: body.revision_id, comment: body.payload?.content });
    return this.requests.byId(caller, id);
  }

  private async view(open: OpenRun): Promise<RunView> {
    const { listing, run } = await this.listings.afterAction(open);
    return this.presenter.one(listing, run);
  }
}
