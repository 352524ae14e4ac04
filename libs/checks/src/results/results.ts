import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  type ParentFacts,
  RecordQueries,
  type RecordRevision,
  type RequestFacts,
  RequestQueries,
} from '#contracts';
import type { Caller } from '#kernel';
import { type ActiveConfig, belongsTo } from '../configs/active-config.js';
import { type Detail, RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { Policy } from '../subjects/policy.js';
import type { Standing } from '../subjects/standing.js';
import { judgedKey, type Scope, type SubjectKey } from '../subjects/subject.js';
import { Subjects } from '../subjects/subjects.js';
import { Audience } from './audience.js';
import { mayTellOfFiles } from './restricted-files.js';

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
  ) {}

  /** Withholds the runs that read the files, where the caller may not. */
  async ofRecord(
    caller: Caller,
    record: RecordRevision,
    parent: ParentFacts,
    detail: Detail,
  ): Promise<Report> {
    const key = { kind: 'record', id: record.id } as const;
    const [report] = (await this.ofSubjects(caller, [{ key, scope: parent }], detail)) as [Report];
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

  /** For a pending request, what its accept would judge, or else `instead`; for an accepted one, what that relied on. */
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

  private async ofClosed(
    caller: Caller,
    requests: RequestFacts[],
    detail: Detail,
  ): Promise<(request: RequestFacts) => Report> {
    const runs = requests.some(({ status }) => status === 'accepted')
      ? await this.store.reliedOnBy(requests, detail)
      : [];
    const communities = await this.communities.withParents(
      runs.flatMap(({ communityId }) => communityId ?? []),
    );
    const audience = new Audience(await this.communities.rolesOf(caller), communities);
    return ({ id, topicId, subjectId }) => ({
      key: { kind: 'record', id: topicId },
      scopeId: subjectId,
      communityIds: [],
      configs: [],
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
      return { ...report, audience, configs, runs: runs.filter((run) => audience.hears(run)) };
    });
  }
}
