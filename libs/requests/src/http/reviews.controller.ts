import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { RequestView } from '#contracts';
import { Answers, DtoBody, type SignedIn, Who } from '#kernel';
import { Reviews } from '../application/reviews.js';
import { ActionBody, ReviewBody } from './bodies.js';
import { RequestPresenter } from './request-presenter.js';

@Controller('api/records/:id/draft')
export class ReviewsController {
  constructor(
    private readonly reviews: Reviews,
    private readonly presenter: RequestPresenter,
  ) {}

  @Get('review')
  @Answers(200, "Read a draft's review", RequestView)
  async read(@Who() caller: SignedIn, @Param('id') id: string): Promise<RequestView> {
    return this.presenter.one(caller, await this.reviews.read(caller, id));
  }

  @Put('review')
  @Answers(200, 'Choose the community that is to review a draft, and run its checks', RequestView)
  async set(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ReviewBody) body: ReviewBody,
  ): Promise<RequestView> {
    return this.presenter.one(caller, await this.reviews.set(caller, id, body.receiver.community));
  }

  @Delete('review')
  @Answers(204, 'Drop a review that is not submitted')
  async remove(@Who() caller: SignedIn, @Param('id') id: string): Promise<void> {
    await this.reviews.remove(caller, id);
  }

  @Post('actions/submit-review')
  @Answers(
    202,
    'Submit the review, or a new version to those who review it, through the submit gate',
    RequestView,
  )
  async submit(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.presenter.one(caller, await this.reviews.submit(caller, id, body.options()));
  }
}
