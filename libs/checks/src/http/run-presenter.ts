import { Injectable } from '@nestjs/common';
import { type CommunityFacts, mention } from '#contracts';
import { localise } from '#rules';
import { Policy } from '../application/policy.js';
import type { Report } from '../application/results.js';
import { type Claim, conflictsAmong } from '../domain/conflicts.js';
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
  /** Where this lists a draft's runs but an accept would judge the published record: that one's. */
  judged?: Listing;
}

@Injectable()
export class RunPresenter {
  constructor(private readonly policy: Policy) {}

  list(listing: Listing, history: Run[] = []): ChecksView {
    const { key, configs, runs, audience } = listing.report;
    const { judged } = listing;
    const known = configs.filter((config) => config.communityId === null || audience.nameable(config));
    const shown = [...runs, ...history].filter(
      (run) => listing.detailed || judged !== undefined || audience.nameable(run),
    );
    return {
      summary: summarise((judged ?? listing).report.runs),
      is_draft: key.kind === 'draft',
      outdated: known.some(
        ({ id, revision }) => !runs.some((run) => run.configId === id && run.configRevision === revision),
      ),
      hits: shown.map((run) => this.one(listing, run)),
      published_hits: judged?.report.runs.map((run) => this.one(judged, run)),
      conflicts: listing.detailed ? conflictsAmong(known, runs).map(presentConflict) : [],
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
        result:
          run.result &&
          presentResult(run.result, report.audience.roles.caller.languages, run.excuse?.diagnostics),
      }),
      created: run.created,
      updated: run.updated,
      links: { self: `${url}/${run.id}` },
    };
  }
}

function presentConflict([a, b]: [Claim, Claim]): ChecksView['conflicts'][number] {
  return {
    field: a.path.replace(/\.\*.*/, ''),
    message: `The rules "${a.ruleId}" and "${b.ruleId}" demand values of ${a.path} that exclude each other.`,
    rules: [a, b].map(({ config, ruleId, values }) => ({
      community_id: config.communityId,
      config_id: config.id,
      rule_id: ruleId,
      values,
    })),
  };
}

export function mentions(communities: CommunityFacts[]): ChecksView['communities'] {
  return Object.fromEntries(communities.map((community) => [community.id, mention(community)]));
}

export function presentResult(
  { diagnostics, actions, rules, counts }: StoredResult,
  languages: readonly string[],
  excused: readonly number[] = [],
): ResultView {
  return {
    diagnostics: diagnostics.map(
      ({ rule_id, message, description, severity, error_path, values, action }, index) => ({
        rule_id,
        message: localise(message, languages),
        description: description === undefined ? undefined : localise(description, languages),
        severity,
        error_path,
        values,
        excused: excused.includes(index) || undefined,
        action: action && { ...action, message: localise(action.message, languages) },
      }),
    ),
    diagnostics_total: counts.error + counts.warning + counts.info,
    actions: actions.map((action) => ({ ...action, title: localise(action.title, languages) })),
    rules: rules.map((rule) => ({ ...rule, title: localise(rule.title, languages) })),
  };
}
