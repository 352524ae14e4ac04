import { Controller, Param, Post } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { RequestView } from '#contracts';
import { Answers, DtoBody, type SignedIn, tryEach, Who } from '#kernel';
import { Inclusions } from '../application/inclusions.js';
import { InclusionsBody } from './bodies.js';
import { RequestPresenter } from './request-presenter.js';

const text = Type.String();
const InclusionsView = Type.Object({
  processed: Type.Array(Type.Object({ community_id: text, request_id: text, request: RequestView })),
  errors: Type.Array(Type.Object({ community: text, message: text })),
});

@Controller('api/records/:id/communities')
export class InclusionsController {
  constructor(
    private readonly inclusions: Inclusions,
    private readonly presenter: RequestPresenter,
  ) {}

  @Post()
  @Answers(200, 'Ask communities to include a published record', InclusionsView)
  async ask(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(InclusionsBody) body: InclusionsBody,
  ): Promise<Static<typeof InclusionsView>> {
    await this.inclusions.requireOwn(caller, id);
    const { processed, failures } = await tryEach(body.communities, async (item) => {
      const request = await this.inclusions.ask(caller, id, item.id, {
        comment: (item.comment ?? body).payload,
        requireReview: item.require_review ?? body.require_review,
      });
      return {
        community_id: request.receiverId ?? item.id,
        request_id: request.id,
        request: await this.presenter.one(caller, request),
      };
    });
    return { processed, errors: failures.map(({ item, message }) => ({ community: item.id, message })) };
  }
}
