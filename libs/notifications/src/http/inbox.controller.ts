import { Controller, Get, Post } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { CommunityQueries, PeopleQueries, RequestQueries } from '#contracts';
import {
  Answers,
  BOOLEAN_FILTER,
  Closed,
  DtoBody,
  Invalid,
  isUuid,
  Nullable,
  OneOf,
  type PageInParts,
  Search,
  SearchOf,
  SearchParams,
  Settings,
  type SignedIn,
  TextField,
  Timestamp,
  Who,
} from '#kernel';
import { Inbox } from '../application/inbox.js';
import { isOnRecords, type Notification, NOTIFICATION_TYPES } from '../domain/notification.js';
import { excerptOf, sentenceOf, sentenceOnRecords } from '../domain/wording.js';

const text = Type.String();
const NotificationView = Type.Object(
  {
    id: text,
    type: OneOf(NOTIFICATION_TYPES),
    title: text,
    message: text,
    excerpt: Type.Optional(Type.String({ description: 'The first words of its comment, as plain text.' })),
    request_id: Nullable(text),
    record_id: Nullable(text),
    records: Type.Optional(Type.Array(Type.Object({ id: text, title: text, messages: Type.Array(text) }))),
    records_total: Type.Optional(Type.Integer({ description: 'The true count; at most 20 are listed.' })),
    is_read: Type.Boolean(),
    created_by: Type.Object({ user: Type.String({ description: '"system" for what happened by itself.' }) }),
    created: Timestamp,
    links: Type.Object({ self_html: text }),
  },
  { title: 'Notification' },
);
type NotificationView = Static<typeof NotificationView>;

const UnreadView = Type.Object({ unread: Type.Integer() });

@Closed()
class ReadBody {
  @TextField({ max: 100, optional: true }) id?: string;
  @TextField({ max: 100, optional: true }) request_id?: string;
}

@Controller('api/user/notifications')
export class InboxController {
  constructor(
    private readonly inbox: Inbox,
    private readonly settings: Settings,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
    private readonly people: PeopleQueries,
  ) {}

  @Get()
  @Answers(200, 'Search your inbox', SearchOf(NotificationView, UnreadView.properties))
  async list(
    @Who() caller: SignedIn,
    @SearchParams({ is_read: BOOLEAN_FILTER, type: NOTIFICATION_TYPES }) search: Search,
  ): Promise<PageInParts<NotificationView>> {
    const found = await this.inbox.find(caller, search);
    const unread = await this.inbox.unreadOf(caller);
    return search.answerInParts(this.settings.publicUrl, found, (hits) => this.views(caller, hits), {
      unread,
    });
  }

  @Post('actions/read')
  @Answers(200, 'Mark one entry as read, those about one request, or with an empty body all', UnreadView)
  async read(@Who() caller: SignedIn, @DtoBody(ReadBody) body: ReadBody): Promise<Static<typeof UnreadView>> {
    for (const key of ['id', 'request_id'] as const)
      if (body[key] !== undefined && !isUuid(body[key])) throw Invalid.field(key, `${key} must be a UUID.`);
    await this.inbox.markRead(caller, { id: body.id, requestId: body.request_id });
    return { unread: await this.inbox.unreadOf(caller) };
  }

  private async views(caller: SignedIn, entries: Notification[]): Promise<NotificationView[]> {
    const roles = await this.communities.rolesOf(caller);
    const communities = await this.communities.withParents(
      entries.flatMap(({ communityId }) => communityId ?? []),
    );
    const people = await this.people.byIds(entries.flatMap(({ actorId }) => actorId ?? []));
    const comments = await this.requests.openingsOf(
      entries.flatMap(({ details }) => details.commentId ?? []),
    );
    return entries.map(({ id, type, topicId, communityId, actorId, title, details, isRead, created }) => {
      const community = communities.get(communityId ?? '');
      const told = {
        title,
        actor: people.get(actorId ?? '')?.name,
        community: community && roles.sees(community) ? community.title : undefined,
      };
      const recordId = details.recordId ?? details.records?.[0]?.id;
      const comment = comments.get(details.commentId ?? '');
      return {
        id,
        type,
        title,
        message: isOnRecords(type)
          ? sentenceOnRecords({ ...told, ...details, type })
          : sentenceOf({ ...told, occasion: type, type: details.requestType ?? 'community-submission' }),
        excerpt: comment && excerptOf(comment),
        request_id: isOnRecords(type) ? null : topicId,
        record_id: details.recordId ?? null,
        records: details.records,
        records_total: details.total,
        is_read: isRead,
        created_by: { user: actorId ?? 'system' },
        created,
        links: {
          self_html: `${this.settings.publicUrl}/${isOnRecords(type) ? `${details.isDraft ? 'uploads' : 'records'}/${recordId ?? ''}` : `requests/${topicId ?? ''}`}`,
        },
      };
    });
  }
}
