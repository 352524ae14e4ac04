import { Injectable } from '@nestjs/common';
import { BulkyRows, Conflict, isUuid, NotFound, sha256, type Sql, sql, Unauthenticated } from '#kernel';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { CALLS, LANDING_PAGE_MS, type RunCall } from './run-call.js';

/** What the tokens that went out with a call are good for. */
@Injectable()
export class RunTokens {
  constructor(
    private readonly rows: BulkyRows,
    private readonly store: RunStore,
  ) {}

  /** The run that this callback token is good for, while it waits for an answer. */
  async awaitingCallback(runId: string, token = ''): Promise<{ run: Run; call: RunCall }> {
    const call = await this.callOf(runId, sql`callback_token_hash = ${sha256(token)}`);
    const run = call && (await this.store.find(runId));
    if (!run) throw new Unauthenticated("Send this run's callback_token as the Bearer token.");
    if (!run.awaits(call.generation))
      throw new Conflict('The run has ended or been superseded, so this answer is dropped.');
    return { run, call };
  }

  /** The call whose landing page one of these tokens opens. */
  async callShowing(runId: string, tokens: readonly string[]): Promise<RunCall> {
    const call = await this.callOf(runId, sql`page_token_hash = ANY(${tokens.map(sha256)})`);
    if (!call) throw new Unauthenticated("Send the token that came with this page's address.");
    if (Date.now() - call.created.getTime() > LANDING_PAGE_MS)
      throw new Unauthenticated('The token for this page has expired.');
    return call;
  }

  private callOf(runId: string, hasToken: Sql): Promise<RunCall | undefined> {
    if (!isUuid(runId)) throw new NotFound(`There is no run "${runId}".`);
    return this.rows.one(CALLS, sql`run_id = ${runId} AND ${hasToken}`);
  }
}
