import { types } from 'node:util';
import type { BackgroundContext, Context, Check as Definition } from '#plugin';
import {
  type CheckResult,
  isObject,
  FILES_WITHHELD,
  isOfListing,
  isOfNotes,
  NOTES_WITHHELD,
  type Json,
  type JsonObject,
  MAX_DOCUMENT_BYTES,
  quote,
  type Severity,
  spendOnAllOf,
  valueAt,
  withholdsFiles,
} from '#rules';
import type { BackgroundWork, Progress, RunContext } from '../background.js';
import type { Check, CompiledCheck, FactsByKey } from '../check.js';
import { filesOf } from '../deposit/deposit.js';
import { unreadFile, withUnread } from '../deposit/unread.js';
import { BadAnswer, outsideResult } from '../outside/outside-result.js';
import { schemaFaults } from '../parts/params.js';
import { notSeen } from '../parts/single-rule.js';
import { ALL_FILES, copyOfFacts } from './file-facts.js';
import { asError, copyOfParts, plainJson } from './plain-data.js';

const NO_PARAMS = { type: 'object', additionalProperties: false, properties: {} };
const EVERYTHING = ['.'];
const MAX_STATE_BYTES = 64 * 1024;

type Steps = NonNullable<Definition['background']>;

/** The border between one config of a plugin and us. Only copies cross it, either way. */
interface Border {
  contextFor(document: JsonObject, facts?: FactsByKey): Context;
  resultOf(answer: unknown, document: JsonObject, facts?: FactsByKey): CheckResult;
  /** The result where the check cannot be shown what it reads. */
  withoutAsking(document: JsonObject): CheckResult | undefined;
}

/** A plugin's check in the shape of the built-in ones. */
export function adaptPlugin(definition: Definition): Check {
  const { id, name, description } = definition;
  const schema = usableSchema(definition);
  const shown = definition.reads ?? EVERYTHING;
  const inspects = definition.inspects ? ALL_FILES : undefined;
  const reads = [...shown, ...(inspects ? ['files.entries'] : [])];
  const version = definition.version?.toString();
  const ofFiles = reads.map((path) => path === 'files' || isOfListing(path));

  function compile(params: JsonObject, severity: Severity): CompiledCheck {
    // The config may have been saved under another version of the plugin.
    const [fault] = schemaFaults(schema, params);
    if (fault)
      throw new Error(`The config no longer fits the check "${id}": ${fault.path}: ${fault.message}`);
    const withoutFiles = notSeen(id, name, severity, FILES_WITHHELD);
    const askedForFiles = new WeakSet<JsonObject>();
    const border: Border = {
      contextFor(document, facts) {
        spendOnAllOf([params, ...reads.map((path) => valueAt(document, path) ?? null)]);
        const record = copyOfParts(document, shown);
        // One that reads everything does not say whether it is about files, but shows it by looking.
        if (withholdsFiles(document)) onReading(record, 'files', () => askedForFiles.add(document));
        return {
          record,
          params: structuredClone(params),
          ...(inspects && { facts: copyOfFacts(document, facts) }),
        };
      },
      resultOf(answer, document, facts) {
        const json = plainJson(answer, { name: 'result', maxBytes: MAX_DOCUMENT_BYTES, brokenText: 'mend' });
        spendOnAllOf(json);
        const given = outsideResult(json, { id, name, severity, document });
        const result = inspects ? withUnread(given, filesOf(document, facts).flatMap(unreadFile)) : given;
        const isOnFiles = ofFiles.includes(true) || askedForFiles.has(document);
        return isOnFiles && withholdsFiles(document) ? besideUnseen(result, withoutFiles) : result;
      },
      withoutAsking(document) {
        if (reads.some(isOfNotes)) return notSeen(id, name, severity, NOTES_WITHHELD);
        return !ofFiles.includes(false) && withholdsFiles(document) ? withoutFiles : undefined;
      },
    };
    const common = { reads, inspects, version, required: severity === 'error', logicOf: () => params };
    if (definition.background) return { ...common, background: inBackground(definition.background, border) };
    const run = (document: JsonObject, facts?: FactsByKey): CheckResult =>
      border.withoutAsking(document) ??
      border.resultOf(
        atOnce(id, () => definition.run(border.contextFor(document, facts))),
        document,
        facts,
      );
    return { ...common, run };
  }

  return { id, name, description, schema, targets: ['record'], compile };
}

/** What a check says of files that it was not shown is worth nothing, and so is its pass. */
function besideUnseen(result: CheckResult, { rules: unseen }: CheckResult): CheckResult {
  const diagnostics = result.diagnostics.filter(({ error_path }) => !/^files(\.|$)/.test(error_path[0]));
  const failed = result.rules.filter(({ id }) => diagnostics.some(({ rule_id }) => rule_id === id));
  const rules = [
    ...failed.filter(({ id }) => id !== unseen[0]?.id),
    ...unseen.map((rule) => ({ ...rule, ...failed.find(({ id }) => id === rule.id) })),
  ];
  return { diagnostics, actions: result.actions, rules, outside: true };
}

function onReading(record: JsonObject, key: string, notice: () => void): void {
  let value = record[key];
  Object.defineProperty(record, key, {
    enumerable: value !== undefined,
    configurable: true,
    get() {
      notice();
      return value;
    },
    set: (next: Json) => (value = next),
  });
}

function usableSchema({ id, params = NO_PARAMS }: Definition): object {
  try {
    const schema = plainJson(params, { name: 'params', maxBytes: MAX_DOCUMENT_BYTES, brokenText: 'refuse' });
    schemaFaults(schema as JsonObject, {});
    return schema as JsonObject;
  } catch (error) {
    const message = `"params" of the check "${id}" is not a valid JSON Schema: ${asError(error).message}`;
    throw new Error(message, { cause: error });
  }
}

function atOnce(id: string, run: () => unknown): unknown {
  let answer: unknown;
  try {
    answer = run();
  } catch (error) {
    throw asError(error);
  }
  if (!types.isPromise(answer)) return answer;
  // The run crashes either way, and a rejection that nobody handles would end the process.
  answer.catch(() => undefined);
  throw new Error(`"run" of the check "${id}" returned a promise. Use "background" for asynchronous work.`);
}

function inBackground(steps: Steps, border: Border): BackgroundWork {
  function contextFor({ document, facts, runId, state, signal }: RunContext): BackgroundContext {
    return { ...border.contextFor(document, facts), runId, state: structuredClone(state), signal };
  }

  async function take(context: RunContext, step: (given: BackgroundContext) => unknown): Promise<Progress> {
    const result = border.withoutAsking(context.document);
    if (result) return { result };
    let answer: unknown;
    try {
      answer = await step(contextFor(context));
    } catch (error) {
      throw asError(error);
    }
    if (!isObject(answer) || answer.waiting === undefined)
      return { result: border.resultOf(answer, context.document, context.facts) };
    if (!steps.refresh && !steps.update)
      throw new BadAnswer('The check is waiting, but has neither "refresh" nor "update" to finish it.');
    return waitingFor(answer);
  }

  const work: BackgroundWork = {
    supports: { retry: steps.retry ?? true, cancel: steps.cancel !== undefined },
    start: (context) => take(context, (given) => steps.start({ ...given, callback: context.callback })),
  };
  if (steps.refresh) work.refresh = (context) => take(context, (given) => steps.refresh?.(given));
  if (steps.update)
    work.update = (body, context) => take(context, (given) => steps.update?.({ ...given, body }));
  if (steps.cancel) work.cancel = async (context) => steps.cancel?.(contextFor(context));
  return work;
}

function waitingFor({ waiting, state, diagnostics }: JsonObject): Progress {
  if (typeof waiting !== 'string') {
    const found = typeof waiting === 'boolean' ? quote(waiting) : typeof waiting;
    throw new BadAnswer(`"waiting" must be a text that says what for. Found ${found}.`);
  }
  if (diagnostics !== undefined)
    throw new BadAnswer('A step gives either "waiting" or "diagnostics", not both.');
  if (state === undefined) return { message: waiting };
  return {
    message: waiting,
    state: plainJson(state, { name: 'state', maxBytes: MAX_STATE_BYTES, brokenText: 'refuse' }),
  };
}
