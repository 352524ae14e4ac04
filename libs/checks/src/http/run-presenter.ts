import { Injectable } from '@nestjs/common';
import { type CommunityFacts, mention } from '#contracts';
import { localise } from '#rules';
import { Policy } from '../application/policy.js';
import type { Report } from '../application/results.js';
import type { Run } from '../domain/run.js';
import type { StoredResult } from '../domain/stored-result.js';
import { summarise } from '../domain/summary.js';
import type { ChecksView, ResultView, RunView } from './run-views.js';

export interface Listing {
  report: Report;
  /** The URL that lists these runs. */
  url: string;
  /** Whether the caller sees findings, or only outcomes. */
  detailed: boolean;
}

@Injectable()
export class RunPresenter {
  constructor(private readonly policy: Policy) {}

  list(listing: Listing, history: Run[] = []): ChecksView {
    const { key, configs, runs, audience } = listing.report;
    const known = configs.filter((config) => config.communityId === null || audience.nameable(config));
    const shown = [...runs, ...history].filter((run) => listing.detailed || audience.nameable(run));
    return {
      summary: summarise(runs),
      is_draft: key.kind === 'draft',
      outdated: known.some(
        ({ id, revision }) => !runs.some((run) => run.configId === id && run.configRevision === revision),
      ),
      hits: shown.map((run) => this.one(listing, run)),
      communities: mentions(shown.flatMap((run) => audience.nameable(run) ?? [])),
    };
  }

  one({ report, url, detailed }: Listing, run: Run): RunView {
    const config = report.configs.find(({ id }) => id === run.configId);
    const counts = run.current && config !== undefined;
    return {
      id: run.id,
      config_id: run.configId,
      config_revision: run.configRevision,
      check_id: run.checkId,
      name: this.policy.nameOf(run.checkId),
      community_id: report.audience.nameable(run)?.id ?? null,
      is_draft: run.subjectKind === 'draft',
      revision_id: run.revision,
      status: run.status,
      outcome: run.outcome,
      required: run.required,
      blocking: counts && run.obstacle !== null,
      outdated: config !== undefined && config.revision !== run.configRevision,
      superseded: !run.current,
      waiver: null,
      ...(detailed && {
        message: run.message ?? undefined,
        result: run.result && presentResult(run.result, report.audience.roles.caller.languages),
      }),
      created: run.created,
      updated: run.updated,
      links: { self: `${url}/${run.id}` },
    };
  }
}

export function mentions(communities: CommunityFacts[]): ChecksView['communities'] {
  return Object.fromEntries(communities.map((community) => [community.id, mention(community)]));
}

export function presentResult(
  { diagnostics, actions, rules, counts }: StoredResult,
  languages: readonly string[],
): ResultView {
  return {
    diagnostics: diagnostics.map(
      ({ rule_id, message, description, severity, error_path, values, action }) => ({
        rule_id,
        message: localise(message, languages),
        description: description === undefined ? undefined : localise(description, languages),
        severity,
        error_path,
        values,
        action: action && { ...action, message: localise(action.message, languages) },
      }),
    ),
    diagnostics_total: counts.error + counts.warning + counts.info,
    actions: actions.map((action) => ({ ...action, title: localise(action.title, languages) })),
    rules: rules.map((rule) => ({ ...rule, title: localise(rule.title, languages) })),
  };
}
