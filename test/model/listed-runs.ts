import { asChecksSee, contentOf, isSame } from './content.js';
import { findingsOf, isByPeople } from './demands.js';
import { objections, wasAnswered } from './oracle.js';
import type { Config, Revision, Work } from './work.js';

/** What is wrong with a listed run, if anything. */
export function faultOf(run, work: Work, config: Config, revision: Revision) {
  const { content } = revision;
  const rule = config.ruleByRevision.get(run.config_revision);
  // Its count may lag until the next gate, where it is compared.
  if (isByPeople(rule)) return undefined;
  if (run.status !== 'done') {
    const call = work.unanswered.find(({ body }) => body.run_id === run.id);
    const isAsked = call && isSame(contentOf(call.body.record), asChecksSee(content));
    if (run.status !== 'running' || !isAsked) return `is ${run.status}, with no call about this content open`;
  } else {
    if (rule.demand.check === 'webhook' && !wasAnswered(work, config, content))
      return 'is done, though the service has not judged this content';
    const [shown, found] = [run.result.diagnostics.length, findingsOf(rule, content)];
    if (shown !== found.length || run.outcome !== (shown > 0 ? 'failed' : 'passed'))
      return `has ${run.outcome} with ${shown} findings, but there are [${found.join(', ')}]`;
  }

  // An edit's excuses depend on other runs, and those of an older version are not kept up.
  const mayBeExcused =
    rule.existing_problems === 'allow' && work.drafts.includes(revision) && work.versionEditedBy(revision);
  if (run.outdated || run.status !== 'done' || mayBeExcused || !work.live.includes(revision))
    return undefined;
  const left = objections(work, config, revision);
  if (run.blocking === left.length > 0) return undefined;
  return run.blocking
    ? 'blocks, though all that it finds is waived'
    : `does not block, despite ${left.join(', ')}`;
}
