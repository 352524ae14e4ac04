import type { ParentFacts, RecordRevision } from '#contracts';
import type { ActiveConfig } from '../configs/active-config.js';
import type { Run } from '../runs/run.js';

/** A record has no present run of these configs. A handler adds what an audit has found instead. */
export class RunsLacking {
  readonly runs: Run[] = [];

  constructor(
    readonly record: RecordRevision,
    readonly parent: ParentFacts,
    readonly configs: readonly ActiveConfig[],
  ) {}
}
