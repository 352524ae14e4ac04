import { safeAdvice } from '#html';
import {
  type Action,
  type CheckResult,
  childOf,
  COMMANDS,
  type Diagnostic,
  isObject,
  type Json,
  type JsonObject,
  mapText,
  MAX_RULES,
  type OffendingValue,
  parseSeverity,
  quote,
  type RuleOutcome,
  readingsOf,
  SEVERITIES,
  type Severity,
  type Text,
  valueAt,
} from '#rules';

const MAX_DESCRIBED = 1024 * 1024;
const COST_OF_ANY_DESCRIPTION = 200;

/** What a service or a plugin gave is not a result. */
export class BadAnswer extends Error {}

interface Origin {
  /** Stands in for a missing `rule_id`. */
  id: string;
  name: string;
  /** The config's: none is graver, and a missing one is this. */
  severity: Severity;
  document: JsonObject;
}

/** Checks a `{diagnostics, actions, score}` that code other than ours has made. Nonsense never counts as a pass. */
export function outsideResult(answer: Json | undefined, origin: Origin): CheckResult {
  if (!isObject(answer) || !Array.isArray(answer.diagnostics))
    throw bad('the answer', 'an object with a list of "diagnostics"', answer);
  const { actions: given = [], score } = answer;
  if (given !== null && !Array.isArray(given)) throw bad('actions', 'a list', given);
  if (score !== undefined && (typeof score !== 'number' || score < 0 || score > 1))
    throw bad('score', 'a number from 0 to 1', score);

  const actions = (given ?? []).map((action, index) => readAction(action, `actions.${String(index)}`));
  const describe = describer();
  const diagnostics = answer.diagnostics.map((each, index) =>
    readDiagnostic(each, `diagnostics.${String(index)}`, origin, actions, describe),
  );
  const failed = [...new Set(diagnostics.map(({ rule_id }) => rule_id))].slice(0, MAX_RULES);
  const rules: RuleOutcome[] = failed.map((id) => ({
    id,
    title: id === origin.id ? origin.name : id,
    outcome: 'failed',
  }));
  return {
    diagnostics,
    actions,
    rules: rules.length > 0 ? rules : [{ id: origin.id, title: origin.name, outcome: 'passed' }],
    score,
    outside: true,
  };
}

/** Sanitising is slow, and no run has room to list more than this. */
function describer(): (html: string) => string {
  const known = new Map<string, string>();
  let cost = 0;
  return (html) => {
    if (!known.has(html)) {
      if ((cost += html.length + COST_OF_ANY_DESCRIPTION) > MAX_DESCRIBED)
        return 'The description is left out, as the result is too long.';
      known.set(html, safeAdvice(html));
    }
    return known.get(html) ?? '';
  };
}

function readDiagnostic(
  given: Json,
  at: string,
  origin: Origin,
  actions: Action[],
  describe: (html: string) => string,
): Diagnostic {
  if (!isObject(given)) throw bad(at, 'an object', given);
  const severity = parseSeverity(given.severity ?? origin.severity);
  if (!severity) throw bad(`${at}.severity`, `one of ${SEVERITIES.join(', ')}`, given.severity);
  const ruleId = given.rule_id ?? origin.id;
  if (typeof ruleId !== 'string') throw bad(`${at}.rule_id`, 'a string', ruleId);
  const paths = [given.error_path ?? []].flat();
  if (!paths.every((path) => typeof path === 'string'))
    throw bad(`${at}.error_path`, 'a path or a list of paths', given.error_path);
  const [field = 'metadata', ...others] = paths;

  const diagnostic: Diagnostic = {
    rule_id: ruleId,
    message: readText(given.message, `${at}.message`),
    severity: SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(origin.severity) ? severity : origin.severity,
    error_path: [field, ...others],
    values: readValues(given.values ?? paths.map((path) => ({ path })), `${at}.values`, origin.document),
  };
  if (given.rule_id === undefined || given.rule_id === null) diagnostic.unnamed = true;
  if (given.description)
    diagnostic.description = mapText(readText(given.description, `${at}.description`), describe);
  if (given.action) diagnostic.action = readRemedy(given.action, `${at}.action`, actions);
  return diagnostic;
}

/** A value that is not stated is looked up, so that a waiver lapses when it changes. */
function readValues(given: Json, at: string, document: JsonObject): OffendingValue[] {
  if (!Array.isArray(given)) throw bad(at, 'a list', given);
  return given.map((item) => {
    if (!isObject(item) || typeof item.path !== 'string') throw bad(at, 'a list of {"path", "value"}', item);
    const { path } = item;
    if (item.value !== undefined) return { path, value: item.value };
    const value = lookUp(document, path);
    if (value === undefined) return { path, value: null, missing: true };
    return path.startsWith('files.entries.') ? { path, value, ofFile: true } : { path, value };
  });
}

/** A path that names a file means that file, whatever else it could be read as. */
function lookUp(document: JsonObject, path: string): Json | undefined {
  const file = childOf(valueAt(document, 'files.entries'), path.replace(/^files\.entries\./, ''));
  if (file !== undefined && path.startsWith('files.entries.')) return file;
  const readings = readingsOf(document, path);
  return readings.length > 1 ? readings : readings[0];
}

function readRemedy(given: Json, at: string, actions: Action[]): Diagnostic['action'] {
  if (!isObject(given)) throw bad(at, 'an object', given);
  const index = given.index ?? undefined;
  if (index === undefined) return { message: readText(given.message, `${at}.message`) };
  const action = typeof index === 'number' ? actions[index] : undefined;
  if (typeof index !== 'number' || !action) throw bad(`${at}.index`, 'an index into "actions"', index);
  return { message: readText(given.message ?? action.title, `${at}.message`), index };
}

function readAction(given: Json, at: string): Action {
  if (!isObject(given)) throw bad(at, 'an object', given);
  const command = COMMANDS.find((known) => known === given.command);
  if (!command) throw bad(`${at}.command`, `one of ${COMMANDS.join(', ')}`, given.command);
  const [path, argument] = Array.isArray(given.arguments) ? given.arguments : [];
  if (typeof path !== 'string' || argument === undefined)
    throw bad(`${at}.arguments`, 'a path and a value', given.arguments);
  return {
    title: readText(given.title ?? `Change ${path}`, `${at}.title`),
    command,
    arguments: [path, argument],
  };
}

function readText(given: Json | undefined, at: string): Text {
  if (typeof given === 'string') return given;
  const wordings = isObject(given) ? Object.values(given) : [];
  if (wordings.length > 0 && wordings.every((wording) => typeof wording === 'string'))
    return given as Record<string, string>;
  throw bad(at, 'a string, or one for each language', given);
}

function bad(at: string, wanted: string, found: Json | undefined): BadAnswer {
  return new BadAnswer(`Not a valid result: ${at} must be ${wanted}. Found ${quote(found)}.`);
}
