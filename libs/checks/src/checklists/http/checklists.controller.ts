import { Controller, Param, Post } from '@nestjs/common';
import { RequestView, RequestViews } from '#contracts';
import { Answers, DtoBody, type SignedIn, TextField, Who, WholeField } from '#kernel';
import { Checklists } from '../checklists.js';

class TickBody {
  @TextField({ max: 100 }) item!: string;
  @TextField({ max: 100, optional: true }) config_id?: string;
  @WholeField({ optional: true }) revision_id?: number;
}

@Controller('api/requests/:id/actions')
export class ChecklistsController {
  constructor(
    private readonly checklists: Checklists,
    private readonly requests: RequestViews,
  ) {}

  @Post('tick')
  @Answers(200, 'Tick an item of a checklist, for the content as it is', RequestView)
  tick(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(TickBody) body: TickBody,
  ): Promise<RequestView> {
    return this.set(caller, id, body, true);
  }

  @Post('untick')
  @Answers(200, 'Take a tick back', RequestView)
  untick(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(TickBody) body: TickBody,
  ): Promise<RequestView> {
    return this.set(caller, id, body, false);
  }

  private async set(caller: SignedIn, id: string, body: TickBody, isTicked: boolean): Promise<RequestView> {
    await this.checklists.set(
      caller,
      id,
      { itemId: body.item, configId: body.config_id, revision: body.revision_id },
      isTicked,
    );
    return this.requests.byId(caller, id);
  }
}
