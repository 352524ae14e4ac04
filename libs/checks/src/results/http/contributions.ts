import { Injectable } from '@nestjs/common';
import { Catalogue } from '#catalogue';
import { DraftsPresenting, hasSubmitted, isRecordEntry, RequestsPresenting } from '#contracts';
import { On } from '#kernel';
import { Approvers } from '../../runs/approvers.js';
import { Results } from '../results.js';
import { summarise } from '../summary.js';
import { mentions } from './run-presenter.js';

/** What this module adds to the responses of others. */
@Injectable()
export class Contributions {
  constructor(
    private readonly results: Results,
    private readonly catalogue: Catalogue,
    private readonly approvers: Approvers,
  ) {}

  @On(DraftsPresenting)
  async addFindings({ caller, drafts }: DraftsPresenting): Promise<void> {
    const subjects = drafts.map(({ view, parent }) => ({
      key: { kind: 'draft' as const, id: view.id },
      scope: parent,
    }));
    const reports = await this.results.ofSubjects(caller, subjects);
    for (const [index, { runs, audience }] of reports.entries()) {
      const view = drafts[index]?.view;
      if (!view) continue;
      view.errors = [...(view.errors ?? []), ...runs.flatMap((run) => audience.findingsOf(run))];
      view.ui.checks_summary = summarise(runs);
      view.ui.communities = mentions(runs.flatMap((run) => audience.nameable(run) ?? []));
      view.ui.checks = Object.fromEntries(
        runs.map(({ checkId: id }) => {
          const { name = id, description = '' } = this.catalogue.find(id) ?? {};
          return [id, { id, name, description }];
        }),
      );
    }
  }

  @On(RequestsPresenting)
  async addSummaries({ caller, requests }: RequestsPresenting): Promise<void> {
    const reports = await this.results.ofRequests(
      caller,
      requests.map(({ request }) => request),
      'outline',
    );
    for (const [index, { request, view }] of requests.entries()) {
      const report = reports[index];
      view.checks = summarise(report?.runs ?? []);
      view.links.checks = `${view.links.self}/checks`;
      const approvable =
        isRecordEntry(request) && request.status === 'submitted' && !hasSubmitted(caller.id, request);
      if (
        approvable &&
        report?.configs.some((config) => this.approvers.includes(config, report.audience.roles))
      ) {
        view.links.actions.approve = `${view.links.self}/actions/approve`;
      }
      const curates = ({ communityId }: { communityId: string | null }): boolean =>
        report?.audience.roles.has('curator', communityId) ?? false;
      if (
        request.status === 'submitted' &&
        report?.configs.some((config) => 'items' in config.check && curates(config))
      )
        for (const action of ['tick', 'untick'])
          view.links.actions[action] = `${view.links.self}/actions/${action}`;
    }
  }
}
