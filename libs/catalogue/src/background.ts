import type { FileFacts } from '#inspection';
import type { CheckResult, Json, JsonObject } from '#rules';

export interface Service {
  url: string;
  secret: string;
}

/** What a background check has to work with. */
export interface RunContext {
  runId: string;
  /** What is judged, with its `id`. */
  document: JsonObject;
  /** For a check that inspects files. */
  facts?: ReadonlyMap<string, FileFacts>;
  /** What the check kept at its last step; null at the start. */
  state: Json;
  /** Aborted when the step takes too long or the process stops. */
  signal: AbortSignal;
  /** An outside service that an administrator has registered; rejects if there is none of that name. */
  service(name: string): Promise<Service>;
}

export interface StartContext extends RunContext {
  /** Where the answer may be PUT later, with the token as Bearer. Good for this run alone. */
  callback: { url: string; token: string };
  /** A page that shows this very revision, for a short while, to whoever has the token. */
  landingPage: { url: string; token: string };
}

/** Without a `result` the run goes on, until an update, a refresh or its timeout ends it. */
export interface Progress {
  result?: CheckResult;
  /** Replaces what was kept, if given. */
  state?: Json;
  /** Tells people what it is waiting for. */
  message?: string;
}

/** Runs after the commit, outside any transaction. A step that throws ends the run in `error`, unless with `TryAgain`. */
export interface BackgroundWork {
  /** The registered service that it calls, if any. */
  service?: string;
  supports: { retry: boolean; cancel: boolean };
  start(context: StartContext): Promise<Progress>;
  /** Whether `refresh` has anything to ask, given this state. By default it has. */
  canRefresh?(state: Json): boolean;
  refresh?(context: RunContext): Promise<Progress>;
  /** Takes the body of a callback. Throws `BadAnswer` to refuse it and leave the run as it is. */
  update?(body: Json, context: RunContext): Promise<Progress>;
  /** Told after a run under way has been cancelled or superseded. */
  cancel?(context: RunContext): Promise<void>;
}

/** A failure that may pass. The start is repeated a few times, with back-off and not before `afterMs`. */
export class TryAgain extends Error {
  constructor(
    message: string,
    readonly afterMs = 0,
  ) {
    super(message);
  }
}

/** The service's rate limit is used up, and it does not say for how long. The run waits, and loses none of its tries. */
export class RateLimited extends TryAgain {}
