import { community } from './communities.rows.js';
import { createdRequest, draft, inReview, published, request, unsubmitted } from './scenes.js';
import { AUTHOR, BOTH_SIDES, CURATORS, only, type Row, type Scene, signedIn } from './table.js';

const comment = { payload: { content: 'Thank you.' } };
const authorsComment: Scene = async (world, actor) => {
  const { id } = await request(world, actor);
  return { id, comment: (await world.author.post(`/requests/${id}/comments`, comment, 201)).id };
};

export const rows: Row[] = [
  ['GET /requests', signedIn()],
  ['GET /communities/:id/requests', only(CURATORS), community],
  ['GET /records/:id/requests', only(BOTH_SIDES), inReview],
  ['GET /records/:id/requests', signedIn(), published],
  ['GET /records/:id/draft/review', only(BOTH_SIDES), inReview],
  ['PUT /records/:id/draft/review', only(AUTHOR), draft, (_, { community }) => ({ receiver: { community } })],
  ['DELETE /records/:id/draft/review', only(AUTHOR, 204), unsubmitted],
  ['POST /records/:id/draft/actions/submit-review', only(AUTHOR, 202), unsubmitted],
  ['GET /requests/:id', only(BOTH_SIDES), request],
  ['POST /requests/:id/actions/submit', only(AUTHOR), createdRequest],
  ['POST /requests/:id/actions/accept', only(CURATORS), request],
  ['POST /requests/:id/actions/decline', only(CURATORS), request],
  ['POST /requests/:id/actions/reject', only(CURATORS), request],
  ['POST /requests/:id/actions/cancel', only(AUTHOR), request],
  ['GET /requests/:id/timeline', only(BOTH_SIDES), request],
  ['GET /requests/:id/events', only(BOTH_SIDES), request],
  ['GET /requests/:id/comments', only(BOTH_SIDES), request],
  ['POST /requests/:id/comments', only(BOTH_SIDES, 201), request, comment],
  ['GET /requests/:id/comments/:comment', only(BOTH_SIDES), authorsComment],
  ['PUT /requests/:id/comments/:comment', only(AUTHOR), authorsComment, comment],
  ['DELETE /requests/:id/comments/:comment', only(BOTH_SIDES, 204), authorsComment],
];
