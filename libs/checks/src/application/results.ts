import { Injectable } from '@nestjs/common';
import {
  CommunityQueries,
  type ParentFacts,
  RecordQueries,
  type RequestFacts,
  RequestQueries,
} from '#contracts';
import type { Caller } from '#kernel';
import { type ActiveConfig, belongsTo } from '../domain/active-config.js';
import { Audience } from '../domain/audience.js';
import type { Run } from '../domain/run.js';
import type { Standing } from '../domain/standing.js';
import type { SubjectKey } from '../domain/subject.js';
import { Policy } from './policy.js';
import { RunStore } from './run-store.js';

/** The runs that count for one subject, as far as one caller may know of them. */
export interface Report {
  key: SubjectKey;
  scopeId: string;
  /** The communities that it speaks for, beside the instance. */
  communityIds: string[];
  configs: ActiveConfig[];
  runs: Run[];
  audience: Audience;
}

interface Wanted {
  key: SubjectKey;
  parent: ParentFacts;
  communityIds: (standing: Standing) => string[];
}

/** Reads runs without changing them. Whether the caller may read the subject is settled before. */
@Injectable()
export class Results {
  constructor(
    private readonly policy: Policy,
    private readonly store: RunStore,
    private readonly records: RecordQueries,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** Leaves out the runs that exist only through a request that the caller may not see. */
  async ofRecords(
    caller: Caller,
    subjects: readonly { key: SubjectKey; parent: ParentFacts }[],
  ): Promise<Report[]> {
    const standingOf = await this.policy.standingsOf(subjects.map(({ parent }) => parent));
    const seen = await this.requests.visibleAmong(
      caller,
      subjects.flatMap(({ parent }) => standingOf(parent).entries),
    );
    const communityIds = (standing: Standing): string[] =>
      standing.seenThrough(standing.entries.filter((entry) => seen.includes(entry)));
    return this.reports(
      caller,
      subjects.map((subject) => ({ ...subject, communityIds })),
      standingOf,
    );
  }

  /** For a pending request, what its accept would judge; for an accepted one, what that relied on. */
  async ofRequests(caller: Caller, requests: readonly RequestFacts[]): Promise<Report[]> {
    const pending = requests.filter(({ status }) => status === 'created' || status === 'submitted');
    const parents = await this.records.parents(pending.map(({ subjectId }) => subjectId));
    const wanted = pending.flatMap((request) => {
      const parent = parents.get(request.subjectId);
      const key: SubjectKey = { kind: 'draft', id: request.topicId };
      return parent
        ? { request, key, parent, communityIds: (standing: Standing) => standing.judging(request) }
        : [];
    });
    const live =
      wanted.length === 0
        ? []
        : await this.reports(caller, wanted, await this.policy.standingsOf([...parents.values()]));
    const closed = await this.ofClosed(
      caller,
      requests.filter((request) => !wanted.some((item) => item.request === request)),
    );
    return requests.map(
      (request) => live[wanted.findIndex((item) => item.request === request)] ?? closed(request),
    );
  }

  private async ofClosed(
    caller: Caller,
    requests: RequestFacts[],
  ): Promise<(request: RequestFacts) => Report> {
    const runs = requests.some(({ status }) => status === 'accepted')
      ? await this.store.reliedOnBy(requests)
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

  private async reports(
    caller: Caller,
    wanted: Wanted[],
    standingOf: (parent: ParentFacts) => Standing,
  ): Promise<Report[]> {
    const roles = await this.communities.rolesOf(caller);
    const scopes = wanted.map(({ key, parent, communityIds }) => {
      const standing = standingOf(parent);
      return {
        key,
        scopeId: parent.id,
        communityIds: communityIds(standing),
        audience: new Audience(roles, standing.communities),
      };
    });
    const allConfigs = await this.policy.configsOf([
      ...new Set(scopes.flatMap(({ communityIds }) => communityIds)),
    ]);
    const currentOf =
      allConfigs.length === 0 ? (): Run[] => [] : await this.store.currentOf(wanted.map(({ key }) => key));
    return scopes.map((scope) => {
      const configs = allConfigs.filter((config) => belongsTo(config, scope.communityIds));
      const current = currentOf(scope.key);
      const runs = configs.flatMap(({ id }) => current.find(({ configId }) => configId === id) ?? []);
      return { ...scope, configs, runs: runs.filter((run) => scope.audience.hears(run)) };
    });
  }
}
