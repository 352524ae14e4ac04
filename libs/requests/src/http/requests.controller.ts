import { Controller, Get, Param, Post, Put } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { ChangeQueries, ChangeView, RequestView } from '#contracts';
import { Answers, DtoBody, Nullable, OneOf, type SignedIn, Timestamp, Who } from '#kernel';
import { Assignments } from '../application/assignments.js';
import { RequestActions } from '../application/request-actions.js';
import { RequestLookup } from '../application/request-lookup.js';
import type { RequestAction } from '../domain/request.js';
import { ActionBody, AssigneeBody } from './bodies.js';
import { RequestPresenter } from './request-presenter.js';

const ChangesView = Type.Object(
  {
    since: Nullable(
      Type.Object(
        { event: OneOf(['submitted', 'changes_requested']), at: Timestamp },
        { description: 'Null where there is nothing to compare with, as once the request is closed.' },
      ),
    ),
    changes: Type.Array(ChangeView),
    total: Type.Integer({ description: 'The true count; at most 1,000 are listed, and 50 of one field.' }),
  },
  { title: 'Changes' },
);

@Controller('api')
export class RequestsController {
  constructor(
    private readonly lookup: RequestLookup,
    private readonly actions: RequestActions,
    private readonly assignments: Assignments,
    private readonly presenter: RequestPresenter,
    private readonly changes: ChangeQueries,
  ) {}

  @Get('requests/:id')
  @Answers(200, 'Read a request', RequestView)
  async read(@Who() caller: SignedIn, @Param('id') id: string): Promise<RequestView> {
    return this.presenter.byId(caller, id);
  }

  @Get('requests/:id/changes')
  @Answers(200, 'List what differs since the submit, or since changes were last requested', ChangesView)
  async listChanges(@Who() caller: SignedIn, @Param('id') id: string): Promise<Static<typeof ChangesView>> {
    const found = await this.changes.of(caller, await this.lookup.visible(caller, id));
    const since = found && (await this.lookup.lastHandOver(id));
    return since ? { since, ...found } : { since: null, changes: [], total: 0 };
  }

  @Put('requests/:id/assignee')
  @Answers(200, 'Say which curator looks after a request', RequestView)
  async assign(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(AssigneeBody) { user }: AssigneeBody,
  ): Promise<RequestView> {
    return this.presenter.one(
      caller,
      await this.assignments.assign(caller, id, user === null ? null : String(user)),
    );
  }

  @Post('requests/:id/actions/request-changes')
  @Answers(200, 'Hand a request back to its submitter, with a comment', RequestView)
  requestChanges(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'request-changes', body);
  }

  @Post('requests/:id/actions/resubmit')
  @Answers(200, 'Hand your request back to the curators, through the submit gate', RequestView)
  resubmit(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'resubmit', body);
  }

  @Post('requests/:id/actions/submit')
  @Answers(200, 'Submit a review, through the submit gate', RequestView)
  submit(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'submit', body);
  }

  @Post('requests/:id/actions/accept')
  @Answers(200, 'Accept a request, through the accept gate', RequestView)
  accept(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'accept', body);
  }

  @Post(['requests/:id/actions/decline', 'requests/:id/actions/reject'])
  @Answers(200, 'Decline a request', RequestView)
  decline(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'decline', body);
  }

  @Post('requests/:id/actions/cancel')
  @Answers(200, 'Cancel your request', RequestView)
  cancel(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @DtoBody(ActionBody) body: ActionBody,
  ): Promise<RequestView> {
    return this.perform(caller, id, 'cancel', body);
  }

  private async perform(
    caller: SignedIn,
    id: string,
    action: RequestAction,
    body: ActionBody,
  ): Promise<RequestView> {
    return this.presenter.one(caller, await this.actions.perform(caller, id, action, body.options()));
  }
}
