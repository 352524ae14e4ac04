import { Controller, Param, Post } from '@nestjs/common';
import { RecordView, RecordViews } from '#contracts';
import { Answers, AnyField, DtoBody, type SignedIn, Who, WholeField } from '#kernel';
import type { Json } from '#rules';
import { Fixes } from '../fixes.js';

class FixBody {
  @WholeField() action!: number;
  @AnyField() value?: Json;
}

@Controller('api')
export class FixesController {
  constructor(
    private readonly fixes: Fixes,
    private readonly records: RecordViews,
  ) {}

  @Post('check-runs/:run/actions/apply')
  @Answers(200, 'Apply a suggested fix and save the draft', RecordView)
  async apply(
    @Who() caller: SignedIn,
    @Param('run') run: string,
    @DtoBody(FixBody) body: FixBody,
  ): Promise<RecordView> {
    return this.records.draft(caller, await this.fixes.apply(caller, run, body.action, body.value));
  }
}
