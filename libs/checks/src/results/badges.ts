import { Injectable } from '@nestjs/common';
import { isByPeople } from '#catalogue';
import { andParents, CommunityQueries, RecordQueries } from '#contracts';
import type { Caller } from '#kernel';
import { Allowances } from '../runs/allowances.js';
import { Pace, SHORT_TURN_MS } from '../runs/pace.js';
import type { Run } from '../runs/run.js';
import { Subject } from '../subjects/subject.js';
import { type Report, Results } from './results.js';

export type BadgeState =
  | 'passed'
  | 'failed'
  | 'pending'
  | 'incomplete'
  | 'outdated'
  | 'not checked'
  | 'no checks'
  | 'not included'
  | 'restricted';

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
    const report = await this.results.ofRecord(caller, record, parent, 'outline');
    const { audience } = report;
    const seen = (ids: readonly string[]): string[] =>
      andParents(ids, audience.communities).filter((communityId) => audience.nameable({ communityId }));
    if (reference === undefined)
      return { label: 'checks', state: await stateOf(report, subject, [null, ...seen(parent.communityIds)]) };

    const community = await this.communities.get(reference);
    audience.roles.requireSight(community);
    const included = seen(parent.communityIds).includes(community.id);
    return {
      label: community.title,
      state: included ? await stateOf(report, subject, seen([community.id])) : 'not included',
    };
  }
}

async function stateOf(
  report: Report,
  subject: Subject,
  homes: readonly (string | null)[],
): Promise<BadgeState> {
  const configs = report.configs.filter(
    ({ communityId, check }) => homes.includes(communityId) && !isByPeople(check),
  );
  if (configs.length === 0) return 'no checks';
  const isCounted = (run: Run): boolean => configs.some(({ id }) => id === run.configId);
  const [runs, withheld] = [report.runs.filter(isCounted), report.withheld?.filter(isCounted) ?? []];
  const [pace, allowances] = [new Pace(SHORT_TURN_MS), new Allowances(report.configs)];
  const fresh: Run[] = [];
  for (const run of runs) {
    const config = configs.find((each) => run.isOf(each));
    if (!config) continue;
    const input = (): string => subject.fingerprintOf(config.check.reads);
    if (
      run.status === 'error' ||
      run.auditId ||
      (run.isOfEarlierRelease && run.revision === subject.revision && run.obstacle === null) ||
      (await pace.tryWithin(allowances.of(config).budget, input)) === run.input
    )
      fresh.push(run);
  }
  if (fresh.some(({ obstacle }) => obstacle === 'failed' || obstacle === 'crashed')) return 'failed';
  const undecided = fresh.filter(({ verdict }) => verdict === null);
  if (undecided.some(({ unfinished }) => unfinished)) return 'pending';
  if (withheld.length > 0) return 'restricted';
  if (fresh.length === configs.length) return undecided.length > 0 ? 'incomplete' : 'passed';
  return runs.length === 0 ? 'not checked' : 'outdated';
}
