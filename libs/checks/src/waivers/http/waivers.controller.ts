import { Controller, Param, Post } from '@nestjs/common';
import { RequestView, RequestViews } from '#contracts';
import { Answers, DtoBody, type SignedIn, TextField, Who, WholeField } from '#kernel';
import { RunPresenter } from '../../results/http/run-presenter.js';
import { RunView } from '../../results/http/run-views.js';
import { Waivers } from '../waivers.js';

class WaiverWish {
  @TextField({ max: 2000 }) reason!: string;
}

class WaiveBody extends WaiverWish {
  @WholeField({ optional: true }) revision_id?: number;
}

@Controller('api')
export class WaiversController {
  constructor(
    private readonly waivers: Waivers,
    private readonly presenter: RunPresenter,
    private readonly requests: RequestViews,
  ) {}

  @Post('check-runs/:run/actions/waive')
  @Answers(200, "Waive a run's present findings", RunView)
  async waive(
    @Who() caller: SignedIn,
    @Param('run') run: string,
    @DtoBody(WaiveBody) body: WaiveBody,
  ): Promise<RunView> {
    return this.presenter.afterAction(await this.waivers.waive(caller, run, body.reason, body.revision_id));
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
}
