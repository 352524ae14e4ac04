import { Injectable } from '@nestjs/common';
import { type CommunityFacts, mention } from '#contracts';
import { Settings } from '#kernel';
import { localise } from '#rules';
import { type ActiveConfig } from '../../configs/active-config.js';
import type { Run } from '../../runs/run.js';
import type { StoredResult } from '../../runs/stored-result.js';
import type { ItemState } from '../../runs/ticks.js';
import { Policy } from '../../subjects/policy.js';
import { type Claim, conflictsAmong } from '../conflicts.js';
import { type History, type Listing, Listings } from '../listings.js';
import { mayControl, mayWaive, type OpenRun } from '../run-access.js';
import { allows, RUN_CONTROLS } from '../run-controls.js';
import { summarise } from '../summary.js';
import type { ChecksView, ResultView, RunView } from './run-views.js';

@Injectable()
export class RunPresenter {
  constructor(
    private readonly policy: Policy,
    private readonly listings: Listings,
    private readonly settings: Settings,
  ) {}

  async afterAction(open: OpenRun): Promise<RunView> {
    const { listing, run } = await this.listings.afterAction(open);
    return this.one(listing, run);
  }

  list(listing: Listing, history: History): ChecksView {
    const { key, configs, runs, withheld = [], audience } = listing.report;
    const present = new Map([...runs, ...withheld].map((run) => [run.configId, run]));
    const { judged } = listing;
    const known = configs.filter((config) => config.communityId === null || audience.nameable(config));
    const shown = [...runs, ...withheld, ...history.runs].filter(
      (run) => listing.detail !== 'public' || audience.nameable(run),
    );
    const hidden = new Set([...withheld, ...history.withheld]);
    return {
      summary: summarise((judged ?? listing).report.runs),
      is_draft: key.kind === 'draft',
      outdated: known.some((config) => !present.get(config.id)?.isOf(config)),
      holds_publish: listing.holdsPublish,
      hits: shown.map((run) => this.one(listing, run, hidden.has(run))),
      published_hits: judged?.report.runs.map((run) => this.one(judged, run)),
      conflicts: listing.detail === 'findings' ? conflictsAmong(known, runs).map(presentConflict) : [],
      communities: mentions(shown.flatMap((run) => audience.nameable(run) ?? [])),
    };
  }

  one(listing: Listing, run: Run, withheld = false): RunView {
    const { report, url } = listing;
    const detailed = listing.detail === 'findings' && !withheld;
    const config = report.configs.find(({ id }) => id === run.configId);
    const counts = run.current && config !== undefined && !withheld;
    const described = config ?? report.former?.find(({ id }) => id === run.configId);
    const { roles } = report.audience;
    const isChecklist = described?.settings.check_id === run.checkId && 'items' in described.check;
    return {
      id: run.id,
      config_id: run.configId,
      config_revision: run.configRevision,
      check_id: run.checkId,
      name: this.policy.nameOf(run.checkId, report.audience.titled(described), roles.caller.languages),
      community_id: report.audience.nameable(run)?.id ?? null,
      is_draft: run.subjectKind === 'draft',
      revision_id: run.revision,
      status: run.status,
      outcome: withheld ? null : run.outcome,
      verdict: withheld ? null : run.verdict,
      audit_id: run.auditId,
      checklist:
        detailed && isChecklist && Array.isArray(run.state)
          ? (run.state as unknown as ItemState[])
          : undefined,
      withheld: withheld || undefined,
      required: run.required,
      blocking: counts && run.obstacle !== null,
      outdated: config !== undefined && !run.isOf(config),
      superseded: !run.current,
      score: withheld ? undefined : run.result?.score,
      waiver: detailed ? (run.excuse?.waiver ?? null) : null,
      ...(detailed && {
        message: run.message ?? undefined,
        result:
          run.result &&
          presentResult(run.result, report.audience.roles.caller.languages, run.excuse?.diagnostics),
      }),
      created: run.created,
      updated: run.updated,
      links: {
        self: `${url}/${run.id}`,
        ...(counts && detailed && !run.auditId && this.actionLinks(listing, run, config)),
      },
    };
  }

  private actionLinks({ report, powers }: Listing, run: Run, config: ActiveConfig): Record<string, string> {
    const waivable = run.outcome !== 'passed' && !run.excuse?.spotless;
    const offered = {
      ...Object.fromEntries(
        RUN_CONTROLS.map((control) => [control, mayControl(run, powers) && allows(control, run, config)]),
      ),
      waive: waivable && mayWaive(run, powers, report.audience.roles),
      'request-waiver': waivable && powers.own,
      apply: powers.edit && run.subjectKind === 'draft' && (run.result?.actions.length ?? 0) > 0,
    };
    const actions = Object.entries(offered).filter(([, applies]) => applies);
    return Object.fromEntries(
      actions.map(([action]) => [action, `${this.settings.apiUrl}/check-runs/${run.id}/actions/${action}`]),
    );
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
  { diagnostics, actions, rules, score, counts }: StoredResult,
  languages: readonly string[],
  excused: readonly number[] = [],
): ResultView {
  return {
    diagnostics: diagnostics.map(
      ({ rule_id, message, description, severity, error_path, values, valuesTotal, action }, index) => ({
        rule_id,
        message: localise(message, languages),
        description: description === undefined ? undefined : localise(description, languages),
        severity,
        error_path,
        values,
        values_total: valuesTotal ?? values.length,
        excused: excused.includes(index) || undefined,
        action: action && { ...action, message: localise(action.message, languages) },
      }),
    ),
    score,
    diagnostics_total: counts.error + counts.warning + counts.info,
    actions: actions.map((action) => ({ ...action, title: localise(action.title, languages) })),
    rules: rules.map(({ id, title, outcome, reason }) => ({
      id,
      title: localise(title, languages),
      outcome,
      reason,
    })),
  };
}
