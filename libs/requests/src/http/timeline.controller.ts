import { Controller, Delete, Get, Param, Post, Put } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { PeopleQueries } from '#contracts';
import {
  Answers,
  DtoBody,
  IfMatch,
  OneOf,
  type Found,
  type Precondition,
  Search,
  SearchOf,
  SearchParams,
  type PageInParts,
  Settings,
  type SignedIn,
  Timestamp,
  Who,
} from '#kernel';
import { Comments, mayReword } from '../application/comments.js';
import type { TimelineEntry } from '../domain/timeline-entry.js';
import { CommentBody } from './bodies.js';

const text = Type.String();
const EntryView = Type.Object(
  {
    id: text,
    type: OneOf(['C', 'L']),
    payload: Type.Partial(
      Type.Object({
        event: text,
        reason: text,
        content: text,
        format: text,
        markdown: text,
        fields: Type.Array(text),
        files_added: Type.Integer(),
        files_removed: Type.Integer(),
      }),
    ),
    permissions: Type.Object({ can_update_comment: Type.Boolean(), can_delete_comment: Type.Boolean() }),
    created_by: Type.Object({ user: Type.String({ description: '"system" for what happened by itself.' }) }),
    expanded: Type.Object({ created_by: Type.Object({ id: text, name: text }) }),
    created: Timestamp,
    updated: Timestamp,
    revision_id: Type.Integer(),
    links: Type.Object({ self: Type.Optional(text) }),
  },
  { title: 'TimelineEntry' },
);
type EntryView = Static<typeof EntryView>;

@Controller('api/requests/:id')
export class TimelineController {
  constructor(
    private readonly comments: Comments,
    private readonly people: PeopleQueries,
    private readonly settings: Settings,
  ) {}

  @Get(['timeline', 'events'])
  @Answers(200, "List a request's comments and actions, oldest first", SearchOf(EntryView))
  async timeline(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams({}, 'oldest') search: Search,
  ): Promise<PageInParts<EntryView>> {
    return this.page(caller, search, await this.comments.timeline(caller, id, search, ['C', 'L']));
  }

  @Get('comments')
  @Answers(200, "List a request's comments, oldest first", SearchOf(EntryView))
  async list(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams({}, 'oldest') search: Search,
  ): Promise<PageInParts<EntryView>> {
    return this.page(caller, search, await this.comments.timeline(caller, id, search, ['C']));
  }

  @Post('comments')
  @Answers(201, 'Comment on a request', EntryView)
  async add(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(CommentBody) body: CommentBody,
  ): Promise<EntryView> {
    return this.one(caller, await this.comments.add(caller, id, body.payload));
  }

  @Get('comments/:comment')
  @Answers(200, 'Read a comment', EntryView)
  async read(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('comment') comment: string,
  ): Promise<EntryView> {
    return this.one(caller, await this.comments.get(caller, id, comment));
  }

  @Put('comments/:comment')
  @Answers(200, 'Reword your comment', EntryView)
  async reword(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('comment') comment: string,
    @DtoBody(CommentBody) body: CommentBody,
    @IfMatch() precondition: Precondition,
  ): Promise<EntryView> {
    return this.one(caller, await this.comments.change(caller, id, comment, body.payload, precondition));
  }

  @Delete('comments/:comment')
  @Answers(204, "Delete your comment, or as a curator anyone's")
  async retract(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @Param('comment') comment: string,
    @IfMatch() precondition: Precondition,
  ): Promise<void> {
    await this.comments.change(caller, id, comment, null, precondition);
  }

  private async one(caller: SignedIn, entry: TimelineEntry): Promise<EntryView> {
    return (await this.views(caller, [entry]))[0] as EntryView;
  }

  private page(caller: SignedIn, search: Search, found: Found<TimelineEntry>): PageInParts<EntryView> {
    return search.answerInParts(this.settings.publicUrl, found, (hits) => this.views(caller, hits));
  }

  private async views(caller: SignedIn, entries: TimelineEntry[]): Promise<EntryView[]> {
    const moderates =
      entries[0] !== undefined && (await this.comments.moderates(caller, entries[0].requestId));
    const people = await this.people.byIds(entries.flatMap(({ authorId }) => authorId ?? []));
    return entries.map((entry) => {
      const { id, requestId, type, payload, authorId, created, updated, revision } = entry;
      const isOwn = type === 'C' && mayReword(caller, entry);
      const user = authorId ?? 'system';
      return {
        id,
        type,
        payload,
        permissions: { can_update_comment: isOwn, can_delete_comment: isOwn || (type === 'C' && moderates) },
        created_by: { user },
        expanded: { created_by: { id: user, name: people.get(user)?.name ?? 'Imprimatur' } },
        created,
        updated,
        revision_id: revision,
        links: type === 'C' ? { self: `${this.settings.apiUrl}/requests/${requestId}/comments/${id}` } : {},
      };
    });
  }
}
