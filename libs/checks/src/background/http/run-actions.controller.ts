import { Controller, Param, Post } from '@nestjs/common';
import { Answers, type SignedIn, Who } from '#kernel';
import { RunPresenter } from '../../results/http/run-presenter.js';
import { RunView } from '../../results/http/run-views.js';
import { RunActions } from '../run-actions.js';

@Controller('api')
export class RunActionsController {
  constructor(
    private readonly actions: RunActions,
    private readonly presenter: RunPresenter,
  ) {}

  @Post('check-runs/:run/actions/retry')
  @Answers(200, 'Run a check again', RunView)
  async retry(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.presenter.afterAction(await this.actions.control(caller, run, 'retry'));
  }

  @Post('check-runs/:run/actions/refresh')
  @Answers(200, 'Ask how a background run is doing', RunView)
  async refresh(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.presenter.afterAction(await this.actions.control(caller, run, 'refresh'));
  }

  @Post('check-runs/:run/actions/cancel')
  @Answers(200, 'Cancel a background run', RunView)
  async cancel(@Who() caller: SignedIn, @Param('run') run: string): Promise<RunView> {
    return this.presenter.afterAction(await this.actions.control(caller, run, 'cancel'));
  }
}
