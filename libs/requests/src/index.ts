import { Global, Module } from '@nestjs/common';
import { RequestQueries, RequestViews } from '#contracts';
import { Acceptance } from './application/acceptance.js';
import { Comments } from './application/comments.js';
import { Inclusions } from './application/inclusions.js';
import { JoinRequests } from './application/join-requests.js';
import { RequestActions } from './application/request-actions.js';
import { RequestLookup } from './application/request-lookup.js';
import { Reviews } from './application/reviews.js';
import { Transitions } from './application/transitions.js';
import { WaiverRequests } from './application/waiver-requests.js';
import { Request } from './domain/request.js';
import { TimelineEntry } from './domain/timeline-entry.js';
import { InclusionsController } from './http/inclusions.controller.js';
import { RequestPresenter } from './http/request-presenter.js';
import { RequestsController } from './http/requests.controller.js';
import { ReviewsController } from './http/reviews.controller.js';
import { TimelineController } from './http/timeline.controller.js';

export const REQUEST_ENTITIES = [Request, TimelineEntry];

@Global()
@Module({
  controllers: [InclusionsController, RequestsController, ReviewsController, TimelineController],
  providers: [
    Acceptance,
    Comments,
    Inclusions,
    JoinRequests,
    RequestActions,
    RequestLookup,
    RequestPresenter,
    Reviews,
    Transitions,
    WaiverRequests,
    { provide: RequestQueries, useExisting: RequestLookup },
    { provide: RequestViews, useExisting: RequestPresenter },
  ],
  exports: [RequestQueries, RequestViews],
})
export class RequestsModule {}
