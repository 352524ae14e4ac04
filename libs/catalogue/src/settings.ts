import {
  isObject,
  MAX_DOCUMENT_DEPTH,
  MAX_EXPRESSION_DEPTH,
  MAX_PROBLEMS,
  nestsDeeperThan,
  notAChoice,
  parseSeverity,
  quote,
  SEVERITIES,
  unknownKey,
  type JsonObject,
  type Problem,
} from '#rules';
import type { Check, ConfigSettings } from './check.js';

export const MAX_CONFIG_BYTES = 1024 * 1024;

// The range of an integer column.
const MAX_ORDER = 2 ** 31 - 1;

const KEYS = [
  'check_id',
  'params',
  'severity',
  'order',
  'enabled',
  'target_type',
  'enforce_at',
  'existing_problems',
];

/** Clients send a whole response back as the body of a PUT. */
// prettier-ignore
const READ_ONLY_KEYS = new Set([
  'id', 'community_id', 'revision_id', 'created', 'updated', 'links', 'warnings', 'required', 'name', 'managed_by',
]);

export function limitFault(config: JsonObject): Problem | undefined {
  const path = config.params === undefined ? '' : 'params';
  if (nestsDeeperThan(config, MAX_DOCUMENT_DEPTH)) {
    const [whole, expressions] = [String(MAX_DOCUMENT_DEPTH), String(MAX_EXPRESSION_DEPTH)];
    return {
      path,
      message: `A config may be nested at most ${whole} deep, and its expressions ${expressions} deep.`,
    };
  }
  const stated = Object.entries(config).filter(([key]) => !READ_ONLY_KEYS.has(key));
  const bytes = Buffer.byteLength(JSON.stringify(Object.fromEntries(stated)));
  if (bytes <= MAX_CONFIG_BYTES) return undefined;
  return { path, message: `A config may be at most 1 MiB; this one has ${String(bytes)} bytes.` };
}

/** Reads all but the check and what its `params` hold. A faulty setting gives way to its default, so that the review can go on. */
export function readSettings(
  config: JsonObject,
  check: Check | undefined,
): { settings: ConfigSettings; faults: Problem[] } {
  const faults: Problem[] = Object.keys(config)
    .filter((key) => !KEYS.includes(key) && !READ_ONLY_KEYS.has(key))
    .slice(0, MAX_PROBLEMS + 1)
    .map((key) => ({ path: key, message: unknownKey(key, KEYS) }));

  function read<Value>(
    key: string,
    fallback: Value,
    accept: (value: unknown) => Value | undefined,
    fault: string,
  ): Value {
    if (config[key] === undefined) return fallback;
    const value = accept(config[key]);
    if (value === undefined) faults.push({ path: key, message: fault });
    return value ?? fallback;
  }
  function choose<Choice extends string>(key: string, fallback: Choice, choices: readonly Choice[]): Choice {
    const fault = notAChoice(key, config[key], choices);
    return read(key, fallback, (value) => choices.find((choice) => choice === value), fault);
  }
  const expected = (key: string, what: string): string => `Expected ${what}. Found ${quote(config[key])}.`;

  const settings: ConfigSettings = {
    check_id: check?.id ?? '',
    params: read(
      'params',
      {},
      (value) => (isObject(value) ? value : undefined),
      expected('params', 'an object'),
    ),
    severity: read('severity', 'info', parseSeverity, notAChoice('severity', config.severity, SEVERITIES)),
    order: read('order', 0, asOrder, expected('order', `a whole number within ±${String(MAX_ORDER)}`)),
    enabled: read('enabled', true, asBoolean, expected('enabled', 'true or false')),
    target_type: choose('target_type', 'record', ['record', 'community']),
    enforce_at: choose('enforce_at', 'submit', ['submit', 'accept']),
    existing_problems: choose('existing_problems', 'block', ['block', 'allow']),
  };
  if (check && !check.targets.includes(settings.target_type)) {
    const message = `"${check.id}" cannot judge a ${settings.target_type}. Valid choices: ${check.targets.join(', ')}.`;
    faults.push({ path: 'target_type', message });
  }
  return { settings, faults };
}

function asOrder(value: unknown): number | undefined {
  return typeof value === 'number' && Number.isInteger(value) && Math.abs(value) <= MAX_ORDER
    ? value
    : undefined;
}

function asBoolean(value: unknown): boolean | undefined {
  return typeof value === 'boolean' ? value : undefined;
}
