import { Global, Module } from '@nestjs/common';
import { RequestQueries } from '#contracts';
import { Comments } from './application/comments.js';
import { RequestActions } from './application/request-actions.js';
import { RequestLookup } from './application/request-lookup.js';
import { Reviews } from './application/reviews.js';
import { Transitions } from './application/transitions.js';
import { Request } from './domain/request.js';
import { TimelineEntry } from './domain/timeline-entry.js';
import { RequestPresenter } from './http/request-presenter.js';
import { RequestsController } from './http/requests.controller.js';
import { ReviewsController } from './http/reviews.controller.js';
import { TimelineController } from './http/timeline.controller.js';

export const REQUEST_ENTITIES = [Request, TimelineEntry];

@Global()
@Module({
  controllers: [RequestsController, ReviewsController, TimelineController],
  providers: [
    Comments,
    RequestActions,
    RequestLookup,
    RequestPresenter,
    Reviews,
    Transitions,
    { provide: RequestQueries, useExisting: RequestLookup },
  ],
  exports: [RequestQueries],
})
export class RequestsModule {}
