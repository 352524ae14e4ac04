import { Injectable } from '@nestjs/common';
import { FixChosen } from '#contracts';
import { type Caller, Conflict, Database, Events, Invalid } from '#kernel';
import type { Json } from '#rules';
import { RunAccess } from '../results/run-access.js';

/** Applies the changes that findings suggest. */
@Injectable()
export class Fixes {
  constructor(
    private readonly db: Database,
    private readonly events: Events,
    private readonly access: RunAccess,
  ) {}

  /** Returns the id of the draft that it saved. */
  apply(caller: Caller, runId: string, index: number, value: Json | undefined): Promise<string> {
    return this.db.transaction(async () => {
      const { run } = await this.access.open(caller, runId, 'edit this draft', (_, powers) => powers.edit);
      if (run.subjectKind !== 'draft')
        throw new Conflict('Only a draft can be changed. Edit the record, and apply the fix there.');
      const actions = run.result?.actions ?? [];
      const action = actions[index];
      if (!action)
        throw Invalid.field('action', `The run has ${String(actions.length)} actions, counted from 0.`);
      await this.events.publish(new FixChosen(run.subjectId, action, value, caller));
      return run.subjectId;
    });
  }
}
