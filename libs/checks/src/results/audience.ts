import type { CommunityFacts, Finding, Roles } from '#contracts';
import { localise, SEVERITIES } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';

/** Decides what one caller is told of runs. */
export class Audience {
  constructor(
    readonly roles: Roles,
    readonly communities: ReadonlyMap<string, CommunityFacts>,
  ) {}

  /** A restricted community is never named to a non-member. */
  nameable({ communityId }: { communityId: string | null }): CommunityFacts | undefined {
    const community = this.communities.get(communityId ?? '');
    return community && this.roles.sees(community) ? community : undefined;
  }

  /** Its title may name its community. */
  titled(config: ActiveConfig | undefined): ActiveConfig | undefined {
    return config && (config.communityId === null || this.nameable(config)) ? config : undefined;
  }

  /** Of a community that they may not know of, people learn only what stands in their way. */
  hears(run: Run): boolean {
    return run.communityId === null || this.nameable(run) !== undefined || run.obstacle !== null;
  }

  findingsOf(run: Run): Finding[] {
    const { languages } = this.roles.caller;
    const community = this.nameable(run)?.id;
    const blockingOnly = run.communityId !== null && community === undefined;
    const gravest = SEVERITIES.findLast((severity) => run.result?.counts[severity]);
    if (gravest && run.result?.diagnostics.length === 0 && !blockingOnly) {
      const messages = ['This check has more findings than can be listed here.'];
      const context = { community, check: run.checkId };
      const excused = gravest === 'error' ? run.excuse?.complete : run.excuse?.spotless;
      return [
        {
          field: 'checks',
          messages,
          severity: gravest,
          context,
          run_id: run.id,
          ...(excused && { excused }),
        },
      ];
    }
    const excused = new Set(run.excuse?.diagnostics);
    return (run.result?.diagnostics ?? [])
      .map(({ error_path, message, description, severity, rule_id }, index) => ({
        field: error_path[0],
        messages: [localise(message, languages)],
        description: localise(description ?? '', languages),
        severity,
        context: { community, check: run.checkId },
        rule_id,
        run_id: run.id,
        ...(excused.has(index) && { excused: true }),
      }))
      .filter((finding) => !blockingOnly || blocks(finding));
  }

  /** What a gate says of a run that holds it. */
  objectionsOf(run: Run, checkName: string): (Finding & { code: string })[] {
    const code = run.obstacle;
    if (code === null) return [];
    const findings = this.findingsOf(run).filter(blocks);
    if (findings.length > 0) return findings.map((finding) => ({ ...finding, code }));
    const state = {
      failed: 'found more errors than can be listed',
      pending:
        run.checkId === 'checklist' && run.state
          ? "waits for a curator's ticks"
          : 'has not finished; try again later',
      crashed: run.status === 'cancelled' ? 'was cancelled' : 'crashed',
    }[code];
    const message = `The required check "${checkName}" ${state}. ${run.message ?? ''}`.trim();
    const context = { community: this.nameable(run)?.id, check: run.checkId };
    return [{ field: 'checks', messages: [message], severity: 'error', context, run_id: run.id, code }];
  }
}

function blocks({ severity, excused }: Finding): boolean {
  return severity === 'error' && !excused;
}
