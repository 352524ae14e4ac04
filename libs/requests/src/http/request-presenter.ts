import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  DRAFT_STATUS,
  DraftsPresenting,
  isRecordEntry,
  mention,
  PeopleQueries,
  RequestsPresenting,
  type RequestView,
  type RequestViews,
  type Roles,
} from '#contracts';
import {
  type Caller,
  Events,
  isUuid,
  On,
  type Found,
  type Search,
  type PageInParts,
  Settings,
} from '#kernel';
import { isOnSideOf, RequestLookup } from '../application/request-lookup.js';
import { VersionReviews } from '../application/version-reviews.js';
import { type Request, type RequestAction, TRANSITIONS } from '../domain/request.js';

@Injectable()
export class RequestPresenter implements RequestViews {
  constructor(
    private readonly lookup: RequestLookup,
    private readonly versions: VersionReviews,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
    private readonly events: Events,
    private readonly settings: Settings,
  ) {}

  async byId(caller: Caller, id: string): Promise<RequestView> {
    return this.one(caller, await this.lookup.visible(caller, id));
  }

  async one(caller: Caller, request: Request): Promise<RequestView> {
    return (await this.many(caller, [request]))[0] as RequestView;
  }

  page(
    caller: Caller,
    search: Search,
    found: Found<Request>,
    aggregations: object,
  ): PageInParts<RequestView> {
    return search.answerInParts(this.settings.publicUrl, found, (hits) => this.many(caller, hits), {
      aggregations,
    });
  }

  @On(DraftsPresenting)
  async addReviews({ caller, drafts }: DraftsPresenting): Promise<void> {
    const unpublished = drafts.filter(({ parent }) => parent.latestId === null).map(({ view }) => view);
    if (unpublished.length === 0) return;
    const reviews = await this.lookup.visibleAmong(
      caller,
      await this.lookup.reviewsOf(unpublished.map(({ id }) => id)),
    );
    if (reviews.length === 0) return;
    const roles = await this.communities.rolesOf(caller);
    const receivers = await this.communities.withParents(
      reviews.flatMap(({ receiverId }) => receiverId ?? []),
    );
    for (const { request, view } of await this.views(roles, reviews)) {
      const draft = unpublished.find(({ id }) => id === request.topicId);
      const receiver = receivers.get(request.receiverId ?? '');
      if (!draft || !receiver) continue;
      draft.parent.review = { ...view, ui: { permissions: roles.permissionsIn(receiver) } };
      draft.status = DRAFT_STATUS[request.status] ?? draft.status;
    }
  }

  @On(DraftsPresenting)
  async addVersionReviews({ caller, drafts }: DraftsPresenting): Promise<void> {
    for (const { view, parent } of drafts.filter((draft) => draft.view.status === 'new_version_draft')) {
      const reviews = await this.versions.of(view.id, parent);
      if (reviews.length === 0) continue;
      const roles = await this.communities.rolesOf(caller);
      const seen = await this.lookup.visibleAmong(
        caller,
        reviews.flatMap(({ request }) => request ?? []),
      );
      view.ui.version_reviews = reviews.map(({ community, state, request }) => ({
        community: roles.sees(community) ? mention(community) : null,
        state,
        request_id: request && seen.includes(request) ? request.id : null,
      }));
    }
  }

  private async many(caller: Caller, requests: Request[]): Promise<RequestView[]> {
    const presented = await this.views(await this.communities.rolesOf(caller), requests);
    await this.events.publish(new RequestsPresenting(caller, presented));
    return presented.map(({ view }) => view);
  }

  private async views(roles: Roles, requests: Request[]): Promise<{ request: Request; view: RequestView }[]> {
    const receivers = await this.communities.withParents(
      requests.flatMap(({ receiverId }) => receiverId ?? []),
    );
    const people = await this.people.byIds(
      requests.flatMap(({ creatorId, assigneeId }) => [creatorId, assigneeId ?? creatorId]),
    );
    const named = (id: string): { id: string; name: string } => ({ id, name: people.get(id)?.name ?? '' });
    return requests.map((request) => {
      const receiver = receivers.get(request.receiverId ?? '');
      const view: RequestView = {
        id: request.id,
        number: request.number,
        type: request.type,
        title: request.title,
        status: request.status,
        is_open: request.status === 'submitted',
        is_closed: !request.isPending,
        is_expired: false,
        expires_at: null,
        created_by: { user: request.creatorId },
        sender: { user: request.creatorId },
        topic: { [isUuid(request.topicId) ? 'community' : 'record']: request.topicId },
        payload: request.details,
        receiver: receiverOf(request, receiver !== undefined && roles.sees(receiver)),
        waiting_on: request.waitingOn,
        assignee: request.assigneeId === null ? null : { user: request.assigneeId },
        checks_state: request.status === 'submitted' ? request.readiness : null,
        is_new_version: request.isNewVersion,
        previous: request.previousId === null ? null : { request: request.previousId },
        comment_count: request.commentCount,
        created: request.created,
        updated: request.updated,
        submitted_at: request.wasSubmitted ? request.dated : null,
        last_activity_at: request.lastActivity,
        revision_id: request.revision,
        expanded: {
          created_by: named(request.creatorId),
          ...(request.assigneeId !== null && { assignee: named(request.assigneeId) }),
          ...(receiver && roles.sees(receiver) && { receiver: mention(receiver) }),
        },
        links: this.links(request, roles),
      };
      return { request, view };
    });
  }

  private links(request: Request, roles: Roles): RequestView['links'] {
    const self = `${this.settings.apiUrl}/requests/${request.id}`;
    const isOpen = request.status === 'submitted';
    const actions = Object.fromEntries(
      (Object.keys(TRANSITIONS) as RequestAction[])
        .filter((action) => request.allows(action) && isOnSideOf(action, request, roles))
        .map((action) => [action, `${self}/actions/${action}`]),
    );
    return {
      self,
      self_html: `${this.settings.publicUrl}/requests/${request.id}`,
      comments: `${self}/comments`,
      timeline: `${self}/timeline`,
      events: `${self}/events`,
      changes: isOpen && isRecordEntry(request) ? `${self}/changes` : undefined,
      previous:
        request.previousId === null ? undefined : `${this.settings.apiUrl}/requests/${request.previousId}`,
      assignee: isOpen && roles.has('curator', request.receiverId) ? `${self}/assignee` : undefined,
      cancel: actions.cancel,
      actions,
    };
  }
}

/** Whoever chose the receiver knows it. Nobody chooses who gets a waiver request or a new version, and it may be a restricted community. */
function receiverOf({ type, receiverId, isNewVersion }: Request, seen: boolean): RequestView['receiver'] {
  if (receiverId === null) return { group: 'administrators' };
  return seen || (type !== 'check-waiver' && !isNewVersion) ? { community: receiverId } : {};
}
