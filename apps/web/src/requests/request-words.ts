import { type Checks, decisiveRuns, isUnfinished } from '../checks/runs';
import { counted } from '../shared/format';
import type { Standing } from '../shared/Severity';
import type { Request } from './load-request';

export function receiverName({ expanded, receiver }: Request): string {
  return (
    expanded.receiver?.metadata.title ?? (receiver.group ? 'the administrators' : 'a restricted community')
  );
}

export const WISHES: Record<Request['type'], string> = {
  'community-submission': 'to publish this in',
  'community-inclusion': 'to add this record to',
  subcommunity: 'for this community to join',
  'check-waiver': 'for a waiver from',
};

export function effectOfAccepting(request: Request): string {
  const receiver = receiverName(request);
  if (request.is_new_version)
    return 'The version is published, once any other community that reviews it has accepted it too.';
  return {
    'community-submission': `The draft is published in ${receiver}. Its files cannot be changed after that.`,
    'community-inclusion': `The record is added to ${receiver}, with all its versions.`,
    subcommunity: `The community becomes part of ${receiver}, and so do its records, present and future.`,
    'check-waiver': 'The findings that were asked about stop blocking. The waiver is recorded in your name.',
  }[request.type];
}

export const EFFECTS_OF_ENDING: Record<Request['type'], string> = {
  'community-submission': 'The draft stays unpublished, and can be submitted again.',
  'community-inclusion': 'The record stays published outside the community, and can be submitted again.',
  subcommunity: 'The community stays independent, and can ask again.',
  'check-waiver': 'Nothing is waived. A waiver can be asked for again.',
};

export function headline(checks: Checks): { standing: Standing; title: string } {
  const { summary, outdated } = checks;
  const runs = decisiveRuns(checks);
  if (summary.blocking) {
    return runs.some((run) => run.blocking && !isUnfinished(run))
      ? { standing: 'error', title: 'Some required checks did not pass' }
      : { standing: 'pending', title: 'Some required checks have not finished' };
  }
  if (outdated) return { standing: 'pending', title: 'The checks have changed, and have to run again' };
  if (runs.length === 0) return { standing: 'skipped', title: 'No checks apply' };
  if (summary.incomplete)
    return { standing: 'warning', title: 'Nothing blocks, but some files could not be read' };
  const required = runs.filter((run) => run.required);
  if (required.length === 0) return { standing: 'passed', title: 'None of the checks is required' };
  return required.some((run) => run.waiver && run.outcome !== 'passed')
    ? { standing: 'passed', title: 'All required checks passed or were waived' }
    : { standing: 'passed', title: 'All required checks passed' };
}

/** Why an accept would be refused. A request for a waiver is there because a check blocks, so none holds it. */
export function obstacleToAccepting({ type }: Request, checks: Checks): string | undefined {
  if (type === 'check-waiver' || !checks.summary.blocking) return undefined;
  const blocking = decisiveRuns(checks).filter((run) => run.blocking);
  const failed = blocking.filter((run) => !isUnfinished(run));
  const names = new Intl.ListFormat('en-GB').format(
    new Set((failed.length > 0 ? failed : blocking).map(({ name }) => `“${name}”`)),
  );
  return failed.length > 0
    ? `This cannot be accepted until ${counted(failed.length, 'required check passes or is', 'required checks pass or are')} waived: ${names}.`
    : `This cannot be accepted while it waits for ${names}.`;
}
