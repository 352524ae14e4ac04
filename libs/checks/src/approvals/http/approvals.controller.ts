import { Controller, Param, Post } from '@nestjs/common';
import { RequestView, RequestViews, WithComment } from '#contracts';
import { Answers, DtoBody, type SignedIn, Who, WholeField } from '#kernel';
import { Approvals } from '../approvals.js';

class ApproveBody extends WithComment {
  @WholeField({ optional: true }) revision_id?: number;
}

@Controller('api')
export class ApprovalsController {
  constructor(
    private readonly approvals: Approvals,
    private readonly requests: RequestViews,
  ) {}

  @Post('requests/:id/actions/approve')
  @Answers(200, 'Approve the content that a request would let in', RequestView)
  async approve(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ApproveBody) body: ApproveBody,
  ): Promise<RequestView> {
    await this.approvals.approve(caller, id, { revision: body.revision_id, comment: body.payload });
    return this.requests.byId(caller, id);
  }
}
