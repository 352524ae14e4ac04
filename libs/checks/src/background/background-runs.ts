import { Injectable } from '@nestjs/common';
import {
  type BackgroundWork,
  BadAnswer,
  type Progress,
  RateLimited,
  type RunContext,
  TryAgain,
} from '#catalogue';
import {
  backoffMs,
  BulkyRows,
  Database,
  Handles,
  Invalid,
  type JobAttempt,
  Log,
  messageOf,
  Outbox,
  RetryIn,
  Settings,
  sql,
  unlessAborted,
} from '#kernel';
import { Budget, type Json, jsonEquals } from '#rules';
import type { ActiveConfig } from '../configs/active-config.js';
import { RegisteredService } from '../configs/service.js';
import { Pace, SHORT_TURN_MS } from '../runs/pace.js';
import { type RunTicket, START_RUN, type StartTicket, STOP_RUN, ticketFor } from '../runs/run-jobs.js';
import { RunStore } from '../runs/run-store.js';
import type { Run } from '../runs/run.js';
import { AWAITING_INSPECTION, InspectedFiles } from '../subjects/inspected-files.js';
import { Policy } from '../subjects/policy.js';
import type { Subject } from '../subjects/subject.js';
import { isLarge, LargeCalls } from './large-calls.js';
import { CALLS, RunCall } from './run-call.js';
import { RunChanges } from './run-changes.js';

const MAX_STARTS = 4;
// Two hours of them, in which F-UJI takes 12,000 calls.
const MAX_WAITS = 120;
const MAX_PAUSE_MS = 15 * 60_000;
const STEP_TIMEOUT_MS = 10 * 60_000;
const LARGE_CALL_PAUSE_MS = 2000;
const INSPECTION_PAUSE_MS = 1000;

type Begun = ReturnType<typeof RunCall.begin> & { run: Run };

/** Takes background runs through their steps. No transaction is open while a check's own code runs. */
@Injectable()
export class BackgroundRuns {
  private readonly largeCalls = new LargeCalls();

  constructor(
    private readonly db: Database,
    private readonly rows: BulkyRows,
    private readonly outbox: Outbox,
    private readonly policy: Policy,
    private readonly store: RunStore,
    private readonly changes: RunChanges,
    private readonly files: InspectedFiles,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  @Handles(START_RUN)
  async start(ticket: StartTicket, attempt: JobAttempt): Promise<void> {
    const putOff = (): Promise<void> =>
      this.outbox.add(START_RUN, [{ ...ticket, large: true }], LARGE_CALL_PAUSE_MS);
    if (ticket.large && this.largeCalls.isBusy) return putOff();
    let endLargeCall: (() => void) | undefined;
    try {
      const begun = await this.changes.ifAwaited(ticket, async (run, subject): Promise<Begun | undefined> => {
        if (await this.lacksFacts(ticket, run, subject)) return undefined;
        if (isLarge(subject.document)) {
          if (this.largeCalls.isBusy) return putOff().then(() => undefined);
          endLargeCall = this.largeCalls.begin();
        }
        run.progress({ message: (run.message !== AWAITING_INSPECTION && run.message) || undefined });
        const started = RunCall.begin(run, { id: subject.id, ...subject.document });
        await this.db.insert(started.call);
        return { run, ...started };
      });
      if (begun) await this.call(begun, ticket.waits ?? 0, attempt);
    } finally {
      endLargeCall?.();
    }
  }

  /** A check that inspects files starts once they have been inspected. */
  private async lacksFacts(ticket: StartTicket, run: Run, subject: Subject): Promise<boolean> {
    const { check } = await this.policy.revisionOf(run);
    const { unasked, isWaiting, failure } = await this.files.of(() => subject.document).lackOf(check);
    if (failure !== undefined) run.crash(failure);
    else if (isWaiting) {
      run.awaitFiles();
      await this.files.ask(run.scopeId, unasked, run.communityId);
      await this.outbox.add(START_RUN, [ticket], INSPECTION_PAUSE_MS);
    }
    return isWaiting || failure !== undefined;
  }

  private async call(
    { run, call, callbackToken, pageToken }: Begun,
    waits: number,
    attempt: JobAttempt,
  ): Promise<void> {
    const url = `${this.settings.apiUrl}/check-runs/${run.id}`;
    const tokens = {
      callback: { url: `${url}/result`, token: callbackToken },
      landingPage: { url: `${url}/landing-page`, token: pageToken },
    };
    const outcome = await this.step(
      run,
      call,
      (work, context) => work.start({ ...context, ...tokens }),
      attempt.signal,
    );
    if (!(outcome instanceof Error)) return this.record(run, outcome);
    // Stopping the process is not the check's fault.
    attempt.signal.throwIfAborted();
    if (outcome instanceof RateLimited) return this.waitOut(outcome, run, call, waits);
    const again =
      outcome instanceof TryAgain && attempt.number < MAX_STARTS && outcome.afterMs <= MAX_PAUSE_MS;
    if (!again) return this.crash(run, outcome);
    await this.record(run, { message: `${outcome.message} Trying again.` });
    throw new RetryIn(outcome.message, Math.max(outcome.afterMs, backoffMs(attempt.number)));
  }

  /** Asks the check how a run under way is doing. */
  async refresh(run: Run): Promise<void> {
    const call = await this.latestCall(run.id);
    const outcome =
      call && (await this.step(run, call, async (work, context) => (await work.refresh?.(context)) ?? {}));
    if (!outcome) return;
    if (outcome instanceof Error && !(outcome instanceof TryAgain)) return this.crash(run, outcome);
    const progress = outcome instanceof TryAgain ? { message: outcome.message } : outcome;
    const isNews = progress.state !== undefined && !jsonEquals(progress.state, run.state);
    await this.record(run, progress, isNews);
  }

  async update({ run, call }: { run: Run; call: RunCall }, body: Json): Promise<void> {
    const outcome = await this.step(run, call, (work, context) => {
      if (!work.update) throw new BadAnswer('This check takes no answer by callback.');
      return work.update(body, context);
    });
    if (outcome instanceof BadAnswer) throw new Invalid(outcome.message);
    await (outcome instanceof Error ? this.crash(run, outcome) : this.record(run, outcome));
  }

  @Handles(STOP_RUN)
  async stop({ runId, generation }: RunTicket, { signal }: JobAttempt): Promise<void> {
    const run = await this.store.find(runId);
    const work = run && backgroundOf(await this.policy.revisionOf(run));
    const call = work?.cancel && (await this.latestCall(runId, generation));
    if (run && call) await work.cancel?.(await this.context(run, call, signal));
  }

  /** Puts the run back among the `pending`, which do not time out, with a job that has all its attempts. */
  private async waitOut(limit: RateLimited, run: Run, refused: RunCall, waits: number): Promise<void> {
    if (waits >= MAX_WAITS)
      return this.crash(run, new Error(`${limit.message} It still is after ${String(waits)} pauses.`));
    await this.changes.ifAwaited(ticketFor(run), async (awaited) => {
      awaited.progress({ message: `${limit.message} Trying again in a minute.` });
      awaited.status = 'pending';
      // Each call holds a copy of the record.
      await this.db.delete(refused);
      await this.outbox.add(START_RUN, [{ ...ticketFor(run), waits: waits + 1 }], limit.afterMs);
    });
  }

  /** Gives the step's progress, or what the check threw. */
  private async step(
    run: Run,
    call: RunCall,
    take: (work: BackgroundWork, context: RunContext) => Promise<Progress>,
    interruption?: AbortSignal,
  ): Promise<Progress | Error> {
    const config = await this.policy.revisionOf(run);
    const signal = AbortSignal.any([
      AbortSignal.timeout(STEP_TIMEOUT_MS),
      ...(interruption ? [interruption] : []),
    ]);
    try {
      return await unlessAborted(take(backgroundOf(config), await this.context(run, call, signal)), signal);
    } catch (error) {
      return error instanceof Error ? error : new Error(messageOf(error));
    }
  }

  private async context(run: Run, { document }: RunCall, signal: AbortSignal): Promise<RunContext> {
    const { check } = await this.policy.revisionOf(run);
    const facts = check.inspects && (await this.files.of(() => document).factsFor(check));
    const service = async (name: string): Promise<RegisteredService> => {
      const found = await this.db.selectOne(RegisteredService, sql`WHERE name = ${name}`);
      if (!found) throw new Error(`The service "${name}" is not registered.`);
      return found;
    };
    return { runId: run.id, document, facts, state: run.state, signal, service };
  }

  private latestCall(runId: string, generation?: number): Promise<RunCall | undefined> {
    const ofGeneration = generation === undefined ? sql`true` : sql`generation = ${generation}`;
    return this.rows.one(
      CALLS,
      sql`id = (SELECT id FROM check_run_calls WHERE run_id = ${runId} AND ${ofGeneration} ORDER BY created DESC LIMIT 1)`,
    );
  }

  /** Unless the run has moved on meanwhile. Only news puts off the timeout, or polling would keep a run alive for ever. */
  private async record(run: Run, progress: Progress, isNews = true): Promise<void> {
    const { check } = await this.policy.revisionOf(run);
    await this.changes.ifAwaited(ticketFor(run), async (awaited) => {
      const [{ updated }, { result }] = [awaited, progress];
      awaited.progress(progress);
      if (!result) {
        if (!isNews) awaited.updated = updated;
        return;
      }
      const failure = await new Pace(SHORT_TURN_MS).tryWithin(new Budget(), () => {
        awaited.finish(result, check);
        return undefined;
      });
      if (failure) awaited.crash(failure.crash);
    });
  }

  private async crash(run: Run, error: Error): Promise<void> {
    this.log.warn('a background check ended in error', {
      check: run.checkId,
      run_id: run.id,
      cause: error.message,
    });
    await this.changes.ifAwaited(ticketFor(run), (awaited) => {
      awaited.crash(error.message);
    });
  }
}

function backgroundOf({ check, settings }: ActiveConfig): BackgroundWork {
  if ('background' in check) return check.background;
  throw new Error(`The check "${settings.check_id}" is not installed in this process as a background check.`);
}
