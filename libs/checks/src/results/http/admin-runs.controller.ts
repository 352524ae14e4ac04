import { Controller, Get } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { CommunityQueries } from '#contracts';
import {
  AdminOnly,
  Answers,
  BOOLEAN_FILTER,
  contains,
  Database,
  OneOf,
  type Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
  type Sql,
  sql,
} from '#kernel';
import { RunStore } from '../../runs/run-store.js';
import { Run, RUN_STATES } from '../../runs/run.js';
import { Policy } from '../../subjects/policy.js';
import { allows, RUN_CONTROLS } from '../run-controls.js';
import { RunView } from './run-views.js';

const ListedRun = Type.Object(
  {
    ...Type.Omit(RunView, ['is_draft', 'blocking', 'outdated', 'score', 'withheld', 'waiver', 'result'])
      .properties,
    subject: Type.Object({ type: OneOf(['draft', 'record', 'community']), id: Type.String() }),
  },
  { title: 'ListedRun' },
);
type ListedRun = Static<typeof ListedRun>;

const FILTERS = { status: RUN_STATES, check: null, community: null, history: BOOLEAN_FILTER };

@Controller('api/admin/runs')
@AdminOnly()
export class AdminRunsController {
  constructor(
    private readonly db: Database,
    private readonly policy: Policy,
    private readonly store: RunStore,
    private readonly communities: CommunityQueries,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Answers(200, 'Search the runs of all communities', SearchOf(ListedRun))
  async list(@SearchParams(FILTERS) search: Search): Promise<SearchView<ListedRun>> {
    const { hits, total } = await search.run(this.db, Run, await this.matching(search), [sql`position`]);
    const views: ListedRun[] = [];
    for (const run of await this.store.outlinesOf(hits.map(({ id }) => id))) views.push(await this.view(run));
    return search.answer(this.settings.publicUrl, views, total);
  }

  private async matching(search: Search): Promise<Sql> {
    const communityIds: string[] = [];
    for (const reference of search.values('community'))
      communityIds.push((await this.communities.get(reference)).id);
    const among = (column: Sql, values: string[]): Sql =>
      values.length === 0 ? sql`true` : sql`${column} = ANY(${values})`;
    const { q } = search;
    return sql`WHERE ${among(sql`status`, search.values('status'))} AND ${among(sql`check_id`, search.values('check'))}
      AND ${among(sql`community_id`, communityIds)} AND (current OR ${search.flag('history') ?? false})
      AND ${q === '' ? sql`true` : sql`(subject_id = ${q} OR ${contains(sql`message`, q)})`}`;
  }

  private async view(run: Run): Promise<ListedRun> {
    const { apiUrl } = this.settings;
    const config = await this.policy.revisionOf(run);
    const subject = {
      draft: `${apiUrl}/records/${run.subjectId}/draft`,
      record: `${apiUrl}/records/${run.subjectId}`,
      community: `${apiUrl}/communities/${run.subjectId}`,
    }[run.subjectKind];
    const controls = RUN_CONTROLS.filter((control) => run.current && allows(control, run, config));
    return {
      id: run.id,
      config_id: run.configId,
      config_revision: run.configRevision,
      check_id: run.checkId,
      name: this.policy.nameOf(run.checkId),
      verdict: run.verdict,
      community_id: run.communityId,
      subject: { type: run.subjectKind, id: run.subjectId },
      revision_id: run.revision,
      status: run.status,
      outcome: run.outcome,
      message: run.message ?? undefined,
      required: run.required,
      superseded: !run.current,
      created: run.created,
      updated: run.updated,
      links: {
        subject,
        ...(run.subjectKind !== 'community' && { self: `${subject}/checks/${run.id}` }),
        ...Object.fromEntries(
          controls.map((control) => [control, `${apiUrl}/check-runs/${run.id}/actions/${control}`]),
        ),
      },
    };
  }
}
