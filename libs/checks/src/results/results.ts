import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  type ParentFacts,
  RecordQueries,
  type RecordRevision,
  type RequestFacts,
  RequestQueries,
} from '#contracts';
import { type Caller, Events } from '#kernel';
import { type ActiveConfig, belongsTo } from '../configs/active-config.js';
import { type Detail, RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { Policy } from '../subjects/policy.js';
import type { Standing } from '../subjects/standing.js';
import { judgedKey, type Scope, type SubjectKey } from '../subjects/subject.js';
import { Subjects } from '../subjects/subjects.js';
import { Audience } from './audience.js';
import { mayTellOfFiles } from './restricted-files.js';
import { RunsLacking } from './runs-lacking.js';

/** The runs that count for one subject, as far as one caller may know of them. */
export interface Report {
  key: SubjectKey;
  scopeId: string;
  /** The communities that it speaks for, beside the instance. */
  communityIds: string[];
  configs: ActiveConfig[];
  runs: Run[];
  /** Further runs, of which the caller may know only that they exist. */
  withheld?: Run[];
  /** Of a closed request: the configs as they were. */
  former?: ActiveConfig[];
  /** The communities whose runs decide a publish. */
  holding?: string[];
  audience: Audience;
}

type Wanted = Pick<Report, 'key' | 'scopeId' | 'communityIds'> & {
  standing: Standing;
  onlyConfigId?: string;
};

/** Reads runs without changing them. Whether the caller may read the subject is settled before. */
@Injectable()
export class Results {
  constructor(
    private readonly policy: Policy,
    private readonly store: RunStore,
    private readonly subjects: Subjects,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
    private readonly records: RecordQueries,
    private readonly events: Events,
  ) {}

  /** Withholds the runs that read the files, where the caller may not. */
  async ofRecord(
    caller: Caller,
    record: RecordRevision,
    parent: ParentFacts,
    detail: Detail,
  ): Promise<Report> {
    const key = { kind: 'record', id: record.id } as const;
    const [stored] = (await this.ofSubjects(caller, [{ key, scope: parent }], detail)) as [Report];
    const report = await this.withAudited(stored, record, parent);
    if (!record.withholdsFiles) return report;
    if ((await this.records.rights(caller, parent)).readRestricted) return report;
    const withheld = report.runs.filter((run) => mayTellOfFiles(run, report.configs));
    return { ...report, withheld, runs: report.runs.filter((run) => !withheld.includes(run)) };
  }

  /** Leaves out the runs that exist only through a request that the caller may not see. */
  async ofSubjects(
    caller: Caller,
    subjects: readonly { key: SubjectKey; scope: Scope }[],
    detail: Detail = subjects.length > 1 ? 'page' : 'whole',
  ): Promise<Report[]> {
    const standingOf = await this.policy.standingsOf(subjects.map(({ scope }) => scope));
    const cases = subjects.map(({ key, scope }) => ({ key, scopeId: scope.id, standing: standingOf(scope) }));
    const seen = await this.requests.visibleAmong(
      caller,
      cases.flatMap(({ standing }) => standing.entries),
    );
    return this.reports(
      caller,
      cases.map((each) => {
        const standing = each.standing.seenThrough(seen);
        return { ...each, standing, communityIds: standing.all };
      }),
      detail,
    );
  }

  /** For a pending request, what its accept would judge, or else `instead`; for one that is decided, what that went by. */
  async ofRequests(
    caller: Caller,
    requests: readonly RequestFacts[],
    detail: Detail,
    instead?: SubjectKey,
  ): Promise<Report[]> {
    const pending = requests.filter(({ status }) => status === 'created' || status === 'submitted');
    const scopes = await this.subjects.scopes(pending.map(({ subjectId }) => subjectId));
    const standingOf = await this.policy.standingsOf([...scopes.values()]);
    const wanted = new Map<RequestFacts, Wanted>();
    for (const request of pending) {
      const scope = scopes.get(request.subjectId);
      if (!scope) continue;
      const standing = standingOf(scope);
      wanted.set(request, {
        key: instead ?? judgedKey(request, scope),
        scopeId: scope.id,
        standing,
        communityIds: standing.judging(request),
        onlyConfigId: request.details.config_id,
      });
    }
    const live = await this.reports(caller, [...wanted.values()], detail);
    const reports = new Map([...wanted.keys()].map((request, index) => [request, live[index]]));
    const closed = await this.ofClosed(
      caller,
      requests.filter((request) => !wanted.has(request)),
      detail,
    );
    return requests.map((request) => reports.get(request) ?? closed(request));
  }

  private async withAudited(report: Report, record: RecordRevision, parent: ParentFacts): Promise<Report> {
    const stored = new Map(report.runs.map((run) => [run.configId, run]));
    // An audit knows nothing of waivers.
    const lacking = report.configs.filter((config) => {
      const run = stored.get(config.id);
      return 'run' in config.check && config.communityId !== null && !run?.isOf(config) && !run?.excuse;
    });
    if (lacking.length === 0 || record.id !== parent.latestId) return report;
    const { runs } = await this.events.publish(new RunsLacking(record, parent, lacking));
    for (const run of runs) if (report.audience.hears(run)) stored.set(run.configId, run);
    return { ...report, runs: report.configs.flatMap(({ id }) => stored.get(id) ?? []) };
  }

  private async ofClosed(
    caller: Caller,
    requests: RequestFacts[],
    detail: Detail,
  ): Promise<(request: RequestFacts) => Report> {
    const runs = requests.some(({ status }) => status === 'accepted' || status === 'declined')
      ? await this.store.decidedIn(requests, detail)
      : [];
    const communities = await this.communities.withParents(
      runs.flatMap(({ communityId }) => communityId ?? []),
    );
    const audience = new Audience(await this.communities.rolesOf(caller), communities);
    const former: ActiveConfig[] = [];
    for (const run of detail === 'whole' ? runs : []) former.push(await this.policy.revisionOf(run));
    return ({ id, topicId, subjectId }) => ({
      key: { kind: 'record', id: topicId },
      scopeId: subjectId,
      communityIds: [],
      configs: [],
      former,
      runs: runs.filter((run) => run.acceptedIn.includes(id) && audience.hears(run)),
      audience,
    });
  }

  private async reports(caller: Caller, wanted: Wanted[], detail: Detail): Promise<Report[]> {
    if (wanted.length === 0) return [];
    const roles = await this.communities.rolesOf(caller);
    const allConfigs = await this.policy.configsOf([
      ...new Set(wanted.flatMap(({ communityIds }) => communityIds)),
    ]);
    const currentOf =
      allConfigs.length === 0
        ? (): Run[] => []
        : await this.store.currentOf(
            wanted.map(({ key }) => key),
            detail,
          );
    return wanted.map(({ standing, onlyConfigId, ...report }) => {
      const audience = new Audience(roles, standing.communities);
      const configs = allConfigs
        .filter(({ id }) => id === (onlyConfigId ?? id))
        .filter((config) => belongsTo(config, report.communityIds) && standing.isBoundBy(config, report.key));
      const current = new Map(currentOf(report.key).map((run) => [run.configId, run]));
      const runs = configs.flatMap(({ id }) => current.get(id) ?? []);
      return {
        ...report,
        audience,
        configs,
        holding: standing.holding,
        runs: runs.filter((run) => audience.hears(run)),
      };
    });
  }
}
