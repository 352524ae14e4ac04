import { Injectable } from '@nestjs/common';
import { andParents, CommunityQueries, RecordQueries, RequestQueries } from '#contracts';
import { type Caller, Settings } from '#kernel';
import { type Report, Results } from '../application/results.js';
import { RunStore } from '../application/run-store.js';
import { belongsTo } from '../domain/active-config.js';
import type { Run } from '../domain/run.js';
import type { Listing } from './run-presenter.js';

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
  ) {}

  async ofDraft(caller: Caller, id: string): Promise<Listing> {
    const { parent } = await this.records.readableDraft(caller, id);
    const [report] = await this.results.ofSubjects(caller, [{ key: { kind: 'draft', id }, scope: parent }]);
    return {
      report: report as Report,
      url: `${this.settings.apiUrl}/records/${id}/draft/checks`,
      detailed: true,
    };
  }

  /** What one community asks of a draft: its own checks, its parent's and the instance's. */
  async ofDraftIn(caller: Caller, id: string, reference: string): Promise<Listing> {
    const { report } = await this.ofDraft(caller, id);
    const community = await this.communities.get(reference);
    report.audience.roles.requireSight(community);
    const speaks = report.communityIds.includes(community.id);
    return {
      report: narrowed(report, speaks ? andParents([community.id], report.audience.communities) : []),
      url: `${this.settings.apiUrl}/records/${id}/draft/${community.id}/checks`,
      detailed: true,
    };
  }

  async ofRecord(caller: Caller, id: string): Promise<Listing> {
    const { parent } = await this.records.readableRecord(caller, id);
    const [report] = (await this.results.ofSubjects(caller, [
      { key: { kind: 'record', id }, scope: parent },
    ])) as [Report];
    const url = `${this.settings.apiUrl}/records/${id}/checks`;
    if ((await this.records.rights(caller, parent)).readDraft) return { report, url, detailed: true };
    const nameable = report.communityIds.filter((communityId) => report.audience.nameable({ communityId }));
    return { report: narrowed(report, nameable), url, detailed: false };
  }

  async ofRequest(caller: Caller, id: string): Promise<Listing> {
    const request = await this.requests.visible(caller, id);
    const [report] = (await this.results.ofRequests(caller, [request])) as [Report];
    const judged = { report, url: `${this.settings.apiUrl}/requests/${id}/checks`, detailed: true };
    if (request.type !== 'community-inclusion' || request.status !== 'submitted') return judged;

    const parent = await this.records.parentOf(request.topicId);
    const [draft] = await this.records.draftsOf(parent.id);
    const editsOlderVersion =
      draft && draft.id !== parent.latestId && (await this.records.published(draft.id));
    if (!draft || editsOlderVersion) return judged;
    const [ofDraft] = (await this.results.ofRequests(caller, [request], { kind: 'draft', id: draft.id })) as [
      Report,
    ];
    // Findings quote the draft, which the receiver's curators may not read.
    return {
      report: ofDraft,
      url: judged.url,
      detailed: (await this.records.rights(caller, parent)).readDraft,
      judged,
    };
  }

  async historyOf({ report, detailed }: Listing): Promise<Run[]> {
    if (!detailed || report.communityIds.length + report.configs.length === 0) return [];
    const superseded = await this.store.supersededOf(report.scopeId, report.key);
    return superseded.filter((run) => belongsTo(run, report.communityIds) && report.audience.hears(run));
  }
}

function narrowed(report: Report, communityIds: string[]): Report {
  return {
    ...report,
    communityIds,
    configs: report.configs.filter((config) => belongsTo(config, communityIds)),
    runs: report.runs.filter((run) => belongsTo(run, communityIds)),
  };
}
