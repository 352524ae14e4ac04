import { Injectable } from '@nestjs/common';
import {
  andParents,
  CommunityQueries,
  isRecordEntry,
  RecordQueries,
  type RecordRights,
  type RequestFacts,
  RequestQueries,
} from '#contracts';
import { type Caller, NotFound, Settings } from '#kernel';
import { belongsTo } from '../configs/active-config.js';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { type Report, Results } from './results.js';
import { type OpenRun, type Powers, RunAccess } from './run-access.js';

export interface Listing {
  report: Report;
  /** The URL that lists these runs. */
  url: string;
  /** How much the caller sees. `public` is the outcomes and scores of communities, without the instance's. */
  detail: 'findings' | 'public';
  powers: Powers;
  /** Where this lists a draft's runs but an accept would judge the published record: that one's. */
  judged?: Listing;
  /** Of a draft: whether one of its runs stands in the way of publishing it. */
  holdsPublish?: boolean;
}

/** Superseded runs, and those among them of which the caller may know only that they exist. */
export interface History {
  runs: Run[];
  withheld: Run[];
}

export const NO_HISTORY: History = { runs: [], withheld: [] };

/** The places where runs are listed, and who may look there. */
@Injectable()
export class Listings {
  constructor(
    private readonly results: Results,
    private readonly store: RunStore,
    private readonly records: RecordQueries,
    private readonly requests: RequestQueries,
    private readonly communities: CommunityQueries,
    private readonly settings: Settings,
    private readonly access: RunAccess,
  ) {}

  async ofDraft(caller: Caller, id: string): Promise<Listing> {
    const { parent } = await this.records.readableDraft(caller, id);
    const listing = await this.listing(
      await this.results.ofSubjects(caller, [{ key: { kind: 'draft', id }, scope: parent }]),
      `records/${id}/draft`,
    );
    const { runs, holding = [] } = listing.report;
    const objects = runs.some((run) => run.obstacle !== null && belongsTo(run, holding));
    return { ...listing, holdsPublish: objects && !(await this.records.onlyWithdraws(id)) };
  }

  /** What one community asks of a draft: its own checks, its parent's and the instance's. */
  async ofDraftIn(caller: Caller, id: string, reference: string): Promise<Listing> {
    const { report, ...listing } = await this.ofDraft(caller, id);
    const community = await this.communities.get(reference);
    report.audience.roles.requireSight(community);
    const speaks = report.communityIds.includes(community.id);
    return {
      ...listing,
      report: narrowed(report, speaks ? andParents([community.id], report.audience.communities) : []),
      url: `${this.settings.apiUrl}/records/${id}/draft/${community.id}/checks`,
    };
  }

  async ofRecord(caller: Caller, id: string): Promise<Listing> {
    const { record, parent } = await this.records.readableRecord(caller, id);
    const listing = await this.listing(
      [await this.results.ofRecord(caller, record, parent, caller.id === null ? 'outline' : 'whole')],
      `records/${id}`,
    );
    const { report, powers } = listing;
    if (!report.withheld && (powers.curated.length > 0 || powers.readDraft)) return listing;
    const nameable = report.communityIds.filter((communityId) => report.audience.nameable({ communityId }));
    return { ...listing, report: narrowed(report, nameable), detail: 'public' };
  }

  async ofRequest(caller: Caller, id: string): Promise<Listing> {
    const request = await this.requests.visible(caller, id);
    const judged = await this.listing(
      await this.results.ofRequests(caller, [request], 'whole'),
      `requests/${id}`,
    );
    // A request stays in view when its record no longer is.
    if (request.status === 'accepted' && isRecordEntry(request))
      return (await this.rightsAfter(caller, request))?.readRestricted
        ? judged
        : { ...judged, report: withheld(judged.report) };
    if (request.status === 'declined' && !caller.admin && caller.id !== request.creatorId) {
      const rights = await this.rightsAfter(caller, request);
      const reads =
        request.type === 'community-inclusion' ? rights?.readRestricted : rights?.readsDraft(request.topicId);
      return reads ? judged : { ...judged, detail: 'public' };
    }
    if (request.type !== 'community-inclusion' || request.status !== 'submitted') return judged;

    const parent = await this.records.parentOf(request.topicId);
    const [draftId] = await this.records.draftIdsOf(parent.id);
    const draft = draftId === undefined ? undefined : await this.records.draft(draftId);
    const editsOlderVersion =
      draft && draft.id !== parent.latestId && (await this.records.published(draft.id));
    // With rules of one's own, outcomes alone would spell out a draft.
    if (!draft || editsOlderVersion || !(await this.records.rights(caller, parent)).readsDraft(draft.id))
      return judged;
    const ofDraft = await this.results.ofRequests(caller, [request], 'whole', {
      kind: 'draft',
      id: draft.id,
    });
    return { ...(await this.listing(ofDraft, `requests/${id}`)), judged };
  }

  /** The config's run as it is after an action, which may have replaced the run or even published its draft. */
  async afterAction({
    run: before,
    config,
    audience,
    powers,
    standing,
  }: OpenRun): Promise<{ listing: Listing; run: Run }> {
    const same = await this.store.find(before.id);
    const key = (same ?? before).subjectKey;
    const run =
      (await this.store.currentOf([key]))(key).find(({ configId }) => configId === config.id) ?? same;
    if (!run) throw new NotFound('The run has been cleaned up meanwhile.');
    const path = {
      draft: `records/${key.id}/draft`,
      record: `records/${key.id}`,
      community: `requests/${standing.entries[0]?.id ?? ''}`,
    }[key.kind];
    const report = { key, scopeId: run.scopeId, communityIds: [], configs: [config], runs: [run], audience };
    return {
      listing: { report, powers, url: `${this.settings.apiUrl}/${path}/checks`, detail: 'findings' },
      run,
    };
  }

  async historyOf({ report, detail, powers }: Listing): Promise<History> {
    if (detail !== 'findings' || report.communityIds.length + report.configs.length === 0) return NO_HISTORY;
    const superseded = await this.store.supersededOf(report.scopeId, report.key);
    // A config that is not listed has stopped applying, or applies through a request that the caller may not see.
    const shown = (run: Run): boolean =>
      run.reliedOn
        ? belongsTo(run, report.communityIds)
        : report.configs.some(({ id }) => id === run.configId);
    const runs = superseded.filter((run) => shown(run) && report.audience.hears(run));
    if (powers.own || report.key.kind === 'community') return { runs, withheld: [] };
    // They are of drafts and earlier revisions, which the record itself no longer shows.
    const since = powers.readDraft
      ? await this.records.draftsReadSince(report.audience.roles, report.scopeId)
      : undefined;
    return { runs, withheld: runs.filter((run) => !since || (run.created < since && !run.reliedOn)) };
  }

  private async rightsAfter(caller: Caller, { subjectId }: RequestFacts): Promise<RecordRights | undefined> {
    const parent = (await this.records.parents([subjectId])).get(subjectId);
    return parent && this.records.rights(caller, parent);
  }

  private async listing(reports: Report[], path: string): Promise<Listing> {
    const [report] = reports as [Report];
    const powers = await this.access.powersOver(
      report.audience,
      report.scopeId,
      report.key.id,
      report.communityIds,
    );
    const readable = report.key.kind !== 'draft' || powers.readDraft;
    return {
      report: readable ? report : withheld(report),
      powers,
      detail: 'findings',
      url: `${this.settings.apiUrl}/${path}/checks`,
    };
  }
}

function withheld(report: Report): Report {
  return { ...report, runs: [], withheld: report.runs };
}

function narrowed(report: Report, communityIds: string[]): Report {
  return {
    ...report,
    communityIds,
    configs: report.configs.filter((config) => belongsTo(config, communityIds)),
    runs: report.runs.filter((run) => belongsTo(run, communityIds)),
    withheld: report.withheld?.filter((run) => belongsTo(run, communityIds)),
  };
}
