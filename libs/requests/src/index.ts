import { Global, Module } from '@nestjs/common';
import { RequestQueries, RequestViews } from '#contracts';
import { Acceptance } from './application/acceptance.js';
import { Assignments } from './application/assignments.js';
import { Comments } from './application/comments.js';
import { Inclusions } from './application/inclusions.js';
import { JoinRequests } from './application/join-requests.js';
import { RequestActions } from './application/request-actions.js';
import { RequestLookup } from './application/request-lookup.js';
import { RequestSearch } from './application/request-search.js';
import { Reviews } from './application/reviews.js';
import { Timeline } from './application/timeline.js';
import { Transitions } from './application/transitions.js';
import { VersionReviews } from './application/version-reviews.js';
import { WaiverRequests } from './application/waiver-requests.js';
import { Request } from './domain/request.js';
import { TimelineEntry } from './domain/timeline-entry.js';
import { InclusionsController } from './http/inclusions.controller.js';
import { QueueController } from './http/queue.controller.js';
import { RequestPresenter } from './http/request-presenter.js';
import { RequestsController } from './http/requests.controller.js';
import { ReviewsController } from './http/reviews.controller.js';
import { TimelineController } from './http/timeline.controller.js';

export const REQUEST_ENTITIES = [Request, TimelineEntry];

@Global()
@Module({
  controllers: [
    InclusionsController,
    QueueController,
    RequestsController,
    ReviewsController,
    TimelineController,
  ],
  providers: [
    Acceptance,
    Assignments,
    Comments,
    Inclusions,
    JoinRequests,
    RequestActions,
    RequestLookup,
    RequestPresenter,
    RequestSearch,
    Reviews,
    Timeline,
    Transitions,
    VersionReviews,
    WaiverRequests,
    { provide: RequestQueries, useExisting: RequestLookup },
    { provide: RequestViews, useExisting: RequestPresenter },
  ],
  exports: [RequestQueries, RequestViews],
})
export class RequestsModule {}
