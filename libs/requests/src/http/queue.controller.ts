import { Controller, Get, Param, Post } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import {
  CommunityQueries,
  PeopleQueries,
  READINESS,
  RecordQueries,
  REQUEST_STATES,
  REQUEST_TYPES,
  RequestView,
  TURNS,
} from '#contracts';
import {
  Answers,
  BOOLEAN_FILTER,
  DtoBody,
  FacetView,
  Forbidden,
  type PageInParts,
  Search,
  SearchOf,
  SearchParams,
  type SignedIn,
  SORTS,
  type Sql,
  sql,
  tryEach,
  Who,
} from '#kernel';
import { RequestActions } from '../application/request-actions.js';
import { RequestLookup } from '../application/request-lookup.js';
import { type Facet, RequestSearch } from '../application/request-search.js';
import { ChosenRequests } from './bodies.js';
import { RequestPresenter } from './request-presenter.js';

const FILTERS = {
  status: REQUEST_STATES,
  type: REQUEST_TYPES,
  is_open: BOOLEAN_FILTER,
  mine: BOOLEAN_FILTER,
  my_turn: BOOLEAN_FILTER,
  waiting_on: TURNS,
  checks: READINESS,
  assignee: null,
  sort: [...SORTS, 'newestactivity', 'oldestactivity'],
};

const text = Type.String();
const QueueView = SearchOf(RequestView, {
  aggregations: Type.Object({ waiting_on: FacetView, checks: FacetView, assignee: FacetView }),
});
const AcceptedView = Type.Object({
  processed: Type.Array(Type.Object({ request_id: text, request: RequestView })),
  errors: Type.Array(Type.Object({ request_id: text, message: text })),
});

const LABELS = new Map(
  Object.entries({
    curators: 'Curators',
    submitter: 'Submitter',
    ready: 'Ready',
    blocked: 'Blocked',
    pending: 'Pending',
    none: 'Nobody',
  }),
);

/** Requests as lists. */
@Controller('api')
export class QueueController {
  constructor(
    private readonly lookup: RequestLookup,
    private readonly requests: RequestSearch,
    private readonly actions: RequestActions,
    private readonly presenter: RequestPresenter,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
    private readonly people: PeopleQueries,
  ) {}

  @Get('requests')
  @Answers(200, 'Search the requests that you made or may see', QueueView)
  async search(
    @Who() caller: SignedIn,
    @SearchParams(FILTERS) search: Search,
  ): Promise<PageInParts<RequestView>> {
    return this.page(caller, search);
  }

  @Get('communities/:id/requests')
  @Answers(200, 'Search the requests to a community and its subcommunities', QueueView)
  async searchCommunity(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams(FILTERS) search: Search,
  ): Promise<PageInParts<RequestView>> {
    const community = await this.communities.get(id);
    if (!(await this.lookup.oversees(caller, community.id)))
      throw new Forbidden("Only its curators see a community's requests.");
    const receivers = [community.id, ...(await this.communities.childrenOf([community.id]))];
    return this.page(caller, search, sql`receiver_id = ANY(${receivers})`);
  }

  @Get('records/:id/requests')
  @Answers(200, 'Search the requests about a record, in any of its versions', QueueView)
  async searchRecord(
    @Who() caller: SignedIn,
    @Param('id') id: string,
    @SearchParams(FILTERS) search: Search,
  ): Promise<PageInParts<RequestView>> {
    const parent = await this.records.readableParent(caller, id);
    return this.page(caller, search, sql`subject_id = ${parent.id}`);
  }

  @Post('requests/actions/accept')
  @Answers(200, 'Accept several requests, each through its gate', AcceptedView)
  async acceptSeveral(
    @Who() caller: SignedIn,
    @DtoBody(ChosenRequests) body: ChosenRequests,
  ): Promise<Static<typeof AcceptedView>> {
    const { processed, failures } = await tryEach(body.requests, async ({ id, revision_id }) => ({
      request_id: id,
      request: await this.presenter.one(
        caller,
        await this.actions.perform(caller, id, 'accept', { revision: revision_id, fromQueue: true }),
      ),
    }));
    return { processed, errors: failures.map(({ item, message }) => ({ request_id: item.id, message })) };
  }

  private async page(caller: SignedIn, search: Search, scope?: Sql): Promise<PageInParts<RequestView>> {
    const { found, counts } = await this.requests.find(caller, search, scope);
    const people = await this.people.byIds(counts.assignee.slice(1).map(({ key }) => key));
    const facet = (name: Facet, label: string): FacetView => ({
      label,
      buckets: counts[name].map(({ key, count, isSelected }) => ({
        key,
        label: LABELS.get(key) ?? people.get(key)?.name ?? key,
        doc_count: count,
        is_selected: isSelected,
      })),
    });
    return this.presenter.page(caller, search, found, {
      waiting_on: facet('waiting_on', 'Waiting on'),
      checks: facet('checks', 'Checks'),
      assignee: facet('assignee', 'Assignee'),
    });
  }
}
