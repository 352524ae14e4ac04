import { randomUUID } from 'node:crypto';
import type { Budget, CheckResult, JsonObject } from '#rules';
import type { BackgroundWork } from './background.js';
import { isByPeople } from './by-people.js';
import type { CompiledCheck, FactsByKey } from './check.js';

export type LocalCheck = (
  record: JsonObject,
  budget: Budget,
  facts?: FactsByKey,
) => CheckResult | Promise<CheckResult>;

const STEP_TIMEOUT_MINUTES = 10;

/** The check as it runs with no server, or undefined if it can't. */
export function localCheck(compiled: CompiledCheck): LocalCheck | undefined {
  if ('run' in compiled) return (record, budget, facts) => budget.payFor(() => compiled.run(record, facts));
  if (isByPeople(compiled) || compiled.background.service !== undefined) return undefined;
  return (record, _budget, facts) => firstStep(compiled.background, record, facts);
}

function needsServer(what: string): never {
  throw new Error(`it uses ${what}, which needs a server`);
}

/** Fails only a check that makes use of it. */
function absentAddress(what: string): { url: string; token: string } {
  return {
    get url(): string {
      return needsServer(what);
    },
    get token(): string {
      return needsServer(what);
    },
  };
}

async function firstStep(
  work: BackgroundWork,
  document: JsonObject,
  facts?: FactsByKey,
): Promise<CheckResult> {
  const controller = new AbortController();
  const context = {
    runId: randomUUID(),
    document,
    facts,
    state: null,
    signal: controller.signal,
    service: () => needsServer('a registered service'),
    callback: absentAddress('its callback'),
    landingPage: absentAddress('a landing page'),
  };
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => {
      const error = new Error(`it gave no answer within ${STEP_TIMEOUT_MINUTES} minutes`);
      reject(error);
      controller.abort(error);
    }, STEP_TIMEOUT_MINUTES * 60_000);
  });
  try {
    const { result, state = null, message = '' } = await Promise.race([work.start(context), timeout]);
    if (result) return result;
    await Promise.race([work.cancel?.({ ...context, state }), timeout]);
    throw new Error(`it is still waiting after its first step ("${message}"), and going on needs a server`);
  } finally {
    clearTimeout(timer);
  }
}
