import { onlyWithdraws } from './content.js';
import { findingsOf, isByPeople, isDeferred } from './demands.js';
import { isWaivedWhole, objections, type Passage } from './oracle.js';
import { andParents, type Community, type Config, type Request, type Revision, type Work } from './work.js';

export type Verdict = 'passed' | 'waived' | 'excused' | 'waiting' | 'refused by checks' | 'refused as public';

export const lets = (verdict: Verdict) => ['passed', 'waived', 'excused'].includes(verdict);

/**
 * What the product should do. It is free in one thing: to reuse a service's answer to the same content, or to ask
 * again. So the gates are told whether the server `letIn`, and heed that only where it has this choice.
 */
export class Model {
  communities: Community[] = [];
  configs: Config[] = [];
  works: Work[] = [];

  configsOf(communities: Community[]) {
    const deciding = andParents(communities);
    return this.configs.filter(({ rule, home }) => rule.enabled && (!home || deciding.includes(home)));
  }

  /** To this revision, or with none given to any. Approvals concern only what an accept would let in. */
  applyingTo(work: Work, revision?: Revision) {
    const receivers = work.requests.map(({ receiver }) => receiver);
    const ofEntry = this.configsOf(
      work.requests
        .filter((request) => !revision || work.judgedBy(request) === revision)
        .map(({ receiver }) => receiver),
    );
    return this.configsOf([...work.communities, ...receivers]).filter(
      (config) => !isByPeople(config.rule) || ofEntry.includes(config),
    );
  }

  hasPublicRecordIn(community: Community) {
    return this.works.some(
      (work) => work.hasPublicVersion && andParents([...work.communities]).includes(community),
    );
  }

  refresh(work: Work, revisions: Revision[]) {
    for (const revision of revisions)
      revision.due = new Map(this.applyingTo(work, revision).map((config) => [config, config.revision]));
  }

  /** A config that stops applying loses its waivers and may lose its runs, even if it applies again later. */
  forgetLapsed() {
    for (const work of this.works) {
      const stillApplies = ({ config }) => this.applyingTo(work).includes(config);
      work.waivers = work.waivers.filter(stillApplies);
      work.wishes = work.wishes.filter(stillApplies);
      for (const revision of work.revisions) {
        const applying = this.applyingTo(work, revision);
        for (const config of revision.due.keys()) if (!applying.includes(config)) revision.due.delete(config);
      }
    }
  }

  submit(work: Work, request: Request): Verdict {
    if (request.type === 'inclusion')
      return work.hasPublicVersion && anyRestricted([request.receiver]) ? 'refused as public' : 'passed';
    const draft = work.judgedBy(request);
    if (draft.content.isPublic && anyRestricted([request.receiver])) return 'refused as public';
    this.refresh(work, [draft]);
    const enforced = this.configsOf([request.receiver]).filter(
      ({ rule }) => rule.enforce_at === 'submit' && !isDeferred(rule),
    );
    const verdict = judge(work, enforced, draft, {});
    request.submitted ||= lets(verdict);
    return verdict;
  }

  askInclusion(work: Work, request: Request): Verdict {
    if (work.hasPublicVersion && anyRestricted([request.receiver])) return 'refused as public';
    work.requests.push(request);
    this.refresh(work, work.live);
    return 'passed';
  }

  accept(work: Work, request: Request, letIn: boolean): Verdict {
    const judged = work.judgedBy(request);
    const isPublic = request.type !== 'inclusion' ? judged.content.isPublic : work.hasPublicVersion;
    if (isPublic && anyRestricted([request.receiver])) return 'refused as public';
    this.refresh(work, [judged]);
    const configs = this.configsOf([request.receiver]);
    const verdict = judge(work, configs, judged, { requests: work.requests }, letIn);
    if (lets(verdict)) this.admit(work, request);
    return verdict;
  }

  admit(work: Work, request: Request) {
    work.close(request);
    if (request.draft)
      return void work.acceptances.push({ community: request.receiver, state: request.draft.state });
    for (const community of andParents([request.receiver])) work.enter(community);
    if (request.type === 'review') store(work, work.drafts[0]);
  }

  publish(work: Work, draft: Revision, letIn: boolean): Verdict {
    const communities = [...work.communities];
    if (draft.content.isPublic && anyRestricted(communities)) return 'refused as public';
    this.refresh(work, [draft]);
    const passage = { edited: work.versionEditedBy(draft)?.content };
    const verdict = onlyWithdraws(passage.edited, draft.content)
      ? 'passed'
      : judge(work, this.configsOf(communities), draft, passage, letIn);
    if (lets(verdict)) store(work, draft);
    return verdict;
  }
}

function judge(work: Work, configs: Config[], judged: Revision, passage: Passage, letIn = false): Verdict {
  const found = configs.flatMap((config) => objections(work, config, judged, passage));
  if (found.some((objection) => objection.startsWith('error'))) return 'refused by checks';
  const required = configs.filter(({ rule }) => rule.level === 'error');
  if (found.length > 0 || required.some((config) => awaitsService(work, config, judged, passage, letIn)))
    return 'waiting';
  if (configs.some((config) => objections(work, config, judged, { requests: passage.requests }).length > 0))
    return 'excused';
  const isWaived = (config: Config) =>
    isWaivedWhole(work, config, judged) || findingsOf(config.rule, judged.content).length > 0;
  return required.some(isWaived) ? 'waived' : 'passed';
}

function awaitsService(work: Work, config: Config, judged: Revision, { edited }: Passage, letIn: boolean) {
  if (config.rule.demand.check !== 'webhook' || isWaivedWhole(work, config, judged)) return false;
  // A problem is known to be an existing one only when the published revision's run has finished too.
  const needsBaseline = edited && objections(work, config, judged).length > 0;
  const needed = needsBaseline ? [judged, work.versionEditedBy(judged)] : [judged];
  return needed.some((revision) => !(hasFinished(revision, config) ?? letIn));
}

/** Undefined if the run has yet to be made. */
export function hasFinished({ runs }: Revision, config: Config) {
  const run = runs.get(config);
  return run?.config_revision === config.revision ? run.status === 'done' : undefined;
}

function store(work: Work, draft: Revision) {
  const edited = work.versionEditedBy(draft);
  work.dropDraft(draft);
  if (edited) Object.assign(edited, draft);
  else work.versions.push(draft);
}

function anyRestricted(communities: Community[]) {
  return andParents(communities).some(({ restricted }) => restricted);
}
