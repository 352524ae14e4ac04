import { Injectable } from '@nestjs/common';
import { andParents, CommunityQueries, RecordQueries, RequestQueries, type Roles } from '#contracts';
import { type Caller, Conflict, Forbidden, isUuid, Locks, NotFound } from '#kernel';
import { type ActiveConfig, belongsTo } from '../configs/active-config.js';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { Policy } from '../subjects/policy.js';
import { type Case, Subjects } from '../subjects/subjects.js';
import { Audience } from './audience.js';

/** What someone may do to the runs of one record or applicant. */
export interface Powers {
  own: boolean;
  edit: boolean;
  /** Whether they may read what the runs judge, where that is a draft. */
  readDraft: boolean;
  /** The communities with a say that they curate, and the parents of those. */
  curated: string[];
}

export interface OpenRun extends Case {
  run: Run;
  config: ActiveConfig;
  audience: Audience;
  powers: Powers;
}

/** Settles who may act on a run. */
@Injectable()
export class RunAccess {
  constructor(
    private readonly locks: Locks,
    private readonly store: RunStore,
    private readonly policy: Policy,
    private readonly subjects: Subjects,
    private readonly records: RecordQueries,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
  ) {}

  /** Locks the run's record. Throws 403 unless `permits`, and 409 if the run no longer counts. */
  async open(
    caller: Caller,
    runId: string,
    toDo: string,
    permits: (run: Run, powers: Powers, roles: Roles) => boolean,
  ): Promise<OpenRun> {
    await this.locks.subject((await this.existing(runId)).scopeId);
    const run = await this.existing(runId);
    const judged = await this.subjects.load(run.subjectKey);
    if (!judged) throw new NotFound(`There is no run "${runId}".`);
    const { standing } = judged;
    const roles = await this.communities.rolesOf(caller);
    const known = standing.seenThrough(await this.requests.visibleAmong(caller, standing.entries)).all;
    const powers = await this.powersOver(
      new Audience(roles, standing.communities),
      run.scopeId,
      run.subjectId,
      known,
    );
    const hidden = belongsTo(run, standing.all) && !belongsTo(run, known);
    if (hidden || !permits(run, powers, roles)) throw new Forbidden(`You may not ${toDo}.`);

    const config = (await this.policy.applyingTo(standing, judged.subject)).find(
      ({ id }) => id === run.configId,
    );
    if (!run.current || !config) throw new Conflict('The run has been superseded. Look at the present one.');
    return { ...judged, run, config, powers, audience: new Audience(roles, standing.communities) };
  }

  /** `communityIds` are those whose say in it the caller knows of. */
  async powersOver(
    { roles, communities }: Audience,
    scopeId: string,
    subjectId: string,
    communityIds: readonly string[],
  ): Promise<Powers> {
    const parent = isUuid(scopeId) ? undefined : (await this.records.parents([scopeId])).get(scopeId);
    const rights = parent && (await this.records.rights(roles.caller, parent));
    const own = rights ? rights.own : isUuid(scopeId) && roles.has('owner', scopeId);
    return {
      own,
      edit: rights?.edit ?? false,
      readDraft: rights?.readsDraft(subjectId) ?? false,
      curated: andParents(
        communityIds.filter((id) => roles.has('curator', id)),
        communities,
      ),
    };
  }

  private async existing(runId: string): Promise<Run> {
    const run = await this.store.find(runId);
    if (!run) throw new NotFound(`There is no run "${runId}".`);
    return run;
  }
}

/** Acting on a draft's run shows its findings, which quote the draft. */
export function mayControl(run: Run, powers: Powers): boolean {
  const concerned =
    powers.own || powers.edit || (powers.curated.length > 0 && belongsTo(run, powers.curated));
  return concerned && (run.subjectKind !== 'draft' || powers.readDraft);
}

export function mayWaive(run: Run, powers: Powers, roles: Roles): boolean {
  return roles.has('curator', run.communityId) && (run.subjectKind !== 'draft' || powers.readDraft);
}
