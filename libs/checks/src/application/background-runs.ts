import { Injectable } from '@nestjs/common';
import { type BackgroundWork, BadAnswer, type Progress, type RunContext, TryAgain } from '#catalogue';
import {
  backoffMs,
  Conflict,
  Database,
  Handles,
  Invalid,
  isUuid,
  type JobAttempt,
  Log,
  messageOf,
  RetryIn,
  Settings,
  sha256,
  sql,
  Unauthenticated,
  unlessAborted,
} from '#kernel';
import type { Json } from '#rules';
import type { ActiveConfig } from '../domain/active-config.js';
import { RunCall } from '../domain/run-call.js';
import type { Run } from '../domain/run.js';
import { RegisteredService } from '../domain/service.js';
import { Policy } from './policy.js';
import { RunChanges } from './run-changes.js';
import { type RunTicket, START_RUN, STOP_RUN, ticketFor } from './run-jobs.js';
import { RunStore } from './run-store.js';

const MAX_STARTS = 4;
const MAX_PAUSE_MS = 15 * 60_000;
const STEP_TIMEOUT_MS = 10 * 60_000;

/** Takes background runs through their steps. No transaction is open while a check's own code runs. */
@Injectable()
export class BackgroundRuns {
  constructor(
    private readonly db: Database,
    private readonly policy: Policy,
    private readonly store: RunStore,
    private readonly changes: RunChanges,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  @Handles(START_RUN)
  async start(ticket: RunTicket, attempt: JobAttempt): Promise<void> {
    const begun = await this.changes.ifAwaited(ticket, async (run, subject) => {
      run.progress({ message: run.message ?? undefined });
      const started = RunCall.begin(run, { id: subject.id, ...subject.document });
      await this.db.insert(started.call);
      return { run, ...started };
    });
    if (!begun) return;
    const { run, call, callbackToken, pageToken } = begun;
    const url = `${this.settings.apiUrl}/check-runs/${run.id}`;
    const tokens = {
      callback: { url: `${url}/result`, token: callbackToken },
      landingPage: { url: `${url}/landing-page`, token: pageToken },
    };
    const failure = await this.step(
      run,
      call,
      (work, context) => work.start({ ...context, ...tokens }),
      attempt.signal,
    );
    if (!failure) return;
    // Stopping the process is not the check's fault.
    attempt.signal.throwIfAborted();
    const again =
      failure instanceof TryAgain && attempt.number < MAX_STARTS && failure.afterMs <= MAX_PAUSE_MS;
    if (!again) return this.crash(run, failure);
    await this.note(run, `${failure.message} Trying again.`);
    throw new RetryIn(failure.message, Math.max(failure.afterMs, backoffMs(attempt.number)));
  }

  /** Asks the check how a run under way is doing. */
  async refresh(run: Run): Promise<void> {
    const call = await this.latestCall(run.id);
    const failure =
      call && (await this.step(run, call, async (work, context) => (await work.refresh?.(context)) ?? {}));
    if (failure instanceof TryAgain) await this.note(run, failure.message);
    else if (failure) await this.crash(run, failure);
  }

  /** The run that this callback token is good for, while it waits for an answer. */
  async awaitingCallback(runId: string, token = ''): Promise<{ run: Run; call: RunCall }> {
    const call = isUuid(runId)
      ? await this.db.selectOne(
          RunCall,
          sql`WHERE run_id = ${runId} AND callback_token_hash = ${sha256(token)}`,
        )
      : undefined;
    const run = call && (await this.store.find(runId));
    if (!run) throw new Unauthenticated("Send this run's callback_token as the Bearer token.");
    if (!run.awaits(call.generation))
      throw new Conflict('The run has ended or been superseded, so this answer is dropped.');
    return { run, call };
  }

  async update({ run, call }: { run: Run; call: RunCall }, body: Json): Promise<void> {
    const failure = await this.step(run, call, (work, context) => {
      if (!work.update) throw new BadAnswer('This check takes no answer by callback.');
      return work.update(body, context);
    });
    if (failure instanceof BadAnswer) throw new Invalid(failure.message);
    if (failure) await this.crash(run, failure);
  }

  @Handles(STOP_RUN)
  async stop({ runId, generation }: RunTicket, { signal }: JobAttempt): Promise<void> {
    const [run, call] = [await this.store.find(runId), await this.latestCall(runId, generation)];
    if (run && call)
      await backgroundOf(await this.policy.revisionOf(run)).cancel?.(this.context(run, call, signal));
  }

  /** Records the step's progress, unless the run has moved on meanwhile. Returns what the check threw. */
  private async step(
    run: Run,
    call: RunCall,
    take: (work: BackgroundWork, context: RunContext) => Promise<Progress>,
    interruption?: AbortSignal,
  ): Promise<Error | undefined> {
    const config = await this.policy.revisionOf(run);
    const signal = AbortSignal.any([
      AbortSignal.timeout(STEP_TIMEOUT_MS),
      ...(interruption ? [interruption] : []),
    ]);
    let progress: Progress;
    try {
      progress = await unlessAborted(take(backgroundOf(config), this.context(run, call, signal)), signal);
    } catch (error) {
      return error instanceof Error ? error : new Error(messageOf(error));
    }
    await this.changes.ifAwaited(ticketFor(run), (awaited) => {
      awaited.progress(progress);
      if (progress.result) awaited.finish(progress.result, config.check);
    });
    return undefined;
  }

  private context(run: Run, { document }: RunCall, signal: AbortSignal): RunContext {
    const service = async (name: string): Promise<RegisteredService> => {
      const found = await this.db.selectOne(RegisteredService, sql`WHERE name = ${name}`);
      if (!found) throw new Error(`The service "${name}" is not registered.`);
      return found;
    };
    return { runId: run.id, document, state: run.state, signal, service };
  }

  private latestCall(runId: string, generation?: number): Promise<RunCall | undefined> {
    const ofGeneration = generation === undefined ? sql`true` : sql`generation = ${generation}`;
    return this.db.selectOne(
      RunCall,
      sql`WHERE run_id = ${runId} AND ${ofGeneration} ORDER BY created DESC LIMIT 1`,
    );
  }

  private async note(run: Run, message: string): Promise<void> {
    await this.changes.ifAwaited(ticketFor(run), (awaited) => {
      awaited.progress({ message });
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
