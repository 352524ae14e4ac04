import { api, ApiError, ask, type Schema } from '../api/client';
import type { Checks } from '../checks/runs';

export type Request = Schema<'Request'>;

/** What an accept would judge. */
export type Subject = Schema<'Record'> | Schema<'Community'>;

/** Read in one go, so that the parts of the page never disagree. */
export interface RequestView {
  request: Request;
  checks: Checks;
  timeline: Schema<'TimelineEntry'>[];
  /** Absent once the request is closed, and where the reader may not see it. */
  subject?: Subject;
  changes?: Schema<'Changes'>;
}

export async function loadRequest(id: string): Promise<RequestView> {
  const params = { path: { id } };
  const request = await ask(api.GET('/api/requests/{id}', { params }));
  const [checks, timeline, subject, changes] = await Promise.all([
    ask(api.GET('/api/requests/{id}/checks', { params })),
    loadTimeline(id),
    request.is_closed ? undefined : loadSubject(request).catch(unlessOutOfSight),
    request.links.changes ? ask(api.GET('/api/requests/{id}/changes', { params })) : undefined,
  ]);
  return { request, checks, timeline, subject, changes };
}

async function loadTimeline(id: string, page = 1): Promise<RequestView['timeline']> {
  const { hits, links } = await ask(
    api.GET('/api/requests/{id}/timeline', { params: { path: { id }, query: { page, size: 1000 } } }),
  );
  return links.next ? [...hits.hits, ...(await loadTimeline(id, page + 1))] : hits.hits;
}

function loadSubject({ type, topic, payload }: Request): Promise<Subject> {
  const params = { path: { id: topic.record ?? topic.community ?? '' } };
  if (topic.community) return ask(api.GET('/api/communities/{id}', { params }));
  if (type === 'community-inclusion') return ask(api.GET('/api/records/{id}/versions/latest', { params }));
  const isDraft = type === 'community-submission' || payload.subject === 'draft';
  return ask(api.GET(isDraft ? '/api/records/{id}/draft' : '/api/records/{id}', { params }));
}

/** An applicant community may be restricted, and a draft published between two calls. */
function unlessOutOfSight(error: unknown): undefined {
  if (error instanceof ApiError && [403, 404, 410].includes(error.status)) return undefined;
  throw error;
}
