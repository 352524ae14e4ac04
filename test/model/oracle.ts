/** The promise, restated without any of the product's code. Nothing is remembered: each answer is worked out anew. */
import { asChecksSee, type Content, isSame } from './content.js';
import { findingsOf } from './demands.js';
import { andParents, type Config, type Judged, type Request, type Work } from './work.js';

/** The way in: as an edit of `edited`, or through one of the open `requests`. Approvals hold only the latter. */
export interface Passage {
  edited?: Content;
  requests?: Request[];
}

export function isWaivedWhole(work: Work, config: Config, { state }: Judged) {
  return work.waivers.some(
    (waiver) =>
      waiver.config === config &&
      !waiver.findings &&
      waiver.state === state &&
      waiver.configRevision === config.revision,
  );
}

export function wasAnswered(work: Work, config: Config, content: Content) {
  return work.answered.some(
    (answer) => answer.configName === config.name && isSame(answer.content, asChecksSee(content)),
  );
}

export function unwaivedFindings(work: Work, config: Config, content: Content) {
  const waived = work.waivers.flatMap((waiver) => (waiver.config === config && waiver.findings) || []);
  return findingsOf(config.rule, content).filter((finding) => !waived.includes(finding));
}

/** All that keeps it from passing this config. */
export function objections(work: Work, config: Config, judged: Judged, { edited, requests }: Passage = {}) {
  const { rule } = config;
  if (rule.level !== 'error' || isWaivedWhole(work, config, judged)) return [];
  if (rule.demand.check === 'required-approvals')
    return requests && approversOf(config, judged, requests).size < rule.demand.count ? ['not approved'] : [];
  if (rule.demand.check === 'checklist')
    return requests?.every(({ ticks }) => ticks.get(config) !== judged.state) ? ['not ticked'] : [];

  const existing = edited && rule.existing_problems === 'allow' ? findingsOf(rule, edited) : [];
  const found = unwaivedFindings(work, config, judged.content).filter((each) => !existing.includes(each));
  const unseen = rule.demand.check === 'webhook' && !wasAnswered(work, config, judged.content);
  return unseen ? [...found, 'not answered'] : found;
}

function approversOf({ home }: Config, { state }: Judged, requests: Request[]) {
  return new Set(
    requests
      .filter(({ receiver }) => andParents([receiver]).includes(home))
      .flatMap(({ approvals }) => [...approvals.keys()].filter((who) => approvals.get(who) === state)),
  );
}
