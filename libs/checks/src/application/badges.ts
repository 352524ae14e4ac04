import { Injectable } from '@nestjs/common';
import { andParents, type ChecksSummary, CommunityQueries, RecordQueries } from '#contracts';
import type { Caller } from '#kernel';
import { Subject } from '../domain/subject.js';
import { summarise } from '../domain/summary.js';
import { type Report, Results } from './results.js';

export type BadgeState =
  Exclude<ChecksSummary['state'], 'none'> | 'outdated' | 'not checked' | 'no checks' | 'not included';

export interface Badge {
  label: string;
  state: BadgeState;
}

/** How a published record stands with the communities that it is in, as far as the caller may know them. */
@Injectable()
export class Badges {
  constructor(
    private readonly results: Results,
    private readonly records: RecordQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** For one community and its parent; without `reference`, for all of the record's and the instance. */
  async of(caller: Caller, recordId: string, reference?: string): Promise<Badge> {
    const { record, parent } = await this.records.readableRecord(caller, recordId);
    const subject = Subject.of(record);
    const [report] = (await this.results.ofSubjects(caller, [{ key: subject, scope: parent }])) as [Report];
    const { audience } = report;
    const seen = (ids: readonly string[]): string[] =>
      andParents(ids, audience.communities).filter((communityId) => audience.nameable({ communityId }));
    if (reference === undefined)
      return { label: 'checks', state: stateOf(report, subject, [null, ...seen(parent.communityIds)]) };

    const community = await this.communities.get(reference);
    audience.roles.requireSight(community);
    const included = seen(parent.communityIds).includes(community.id);
    return {
      label: community.title,
      state: included ? stateOf(report, subject, seen([community.id])) : 'not included',
    };
  }
}

function stateOf(report: Report, subject: Subject, homes: readonly (string | null)[]): BadgeState {
  const configs = report.configs.filter(
    ({ communityId, check }) => homes.includes(communityId) && !('quorum' in check),
  );
  if (configs.length === 0) return 'no checks';
  const runs = report.runs.filter((run) => configs.some(({ id }) => id === run.configId));
  const fresh = runs.filter((run) =>
    configs.some(
      ({ id, revision, check }) =>
        id === run.configId &&
        revision === run.configRevision &&
        subject.fingerprintOf(check.reads) === run.input,
    ),
  );
  const { state } = summarise(fresh);
  if (state === 'failed' || state === 'pending') return state;
  if (fresh.length === configs.length) return 'passed';
  return runs.length === 0 ? 'not checked' : 'outdated';
}
