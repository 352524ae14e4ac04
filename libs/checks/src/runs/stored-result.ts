import type { CompiledCheck } from '#catalogue';
import {
  type Action,
  type CheckResult,
  type Diagnostic,
  MAX_DIAGNOSTICS,
  MAX_VALUES,
  type OffendingValue,
  type RuleOutcome,
  SEVERITIES,
  type Severity,
} from '#rules';
import { weightOf } from '../configs/weight.js';
import { ValueTexts } from '../subjects/value-texts.js';
import { MAX_ROOM } from './allowances.js';
import { isError, isInFiles, offenceKey, offencesOf } from './offences.js';

const MAX_VALUE_LENGTH = 10_000;
const OFFENCE_WEIGHT = 26;

export interface StoredDiagnostic extends Diagnostic {
  values: (OffendingValue & { omitted?: true })[];
  /** Given where `values` has only the first. */
  valuesTotal?: number;
  /** Of an error or a warning. */
  offences?: string[];
  /** The paths of all its values, where `values` has only the first and some are in files. */
  valuePaths?: string[];
  /** It is about files, and its offences have been lumped. */
  onAnyFile?: true;
}

export interface StoredResult {
  diagnostics: StoredDiagnostic[];
  actions: Action[];
  rules: RuleOutcome[];
  score?: number;
  outside?: true;
  partial?: true;
  /** Of all diagnostics, kept or not. */
  counts: Record<Severity, number>;
  /** Those of the diagnostics beyond the limit. They count like the others. */
  unlistedOffences?: string[];
  unlistedFileOffences?: string[];
  /** Only its counts and score were loaded. Such a result is never written. */
  outline?: true;
}

/** Applies the limits. The counts and the offences remain those of all diagnostics. */
export function storable(
  { diagnostics, actions, rules, score, outside, partial }: CheckResult,
  check: Pick<CompiledCheck, 'logicOf'>,
  texts = new ValueTexts(),
  room = MAX_ROOM,
): StoredResult {
  const counts = { info: 0, warning: 0, error: 0 };
  for (const { severity } of diagnostics) counts[severity] += 1;
  const offences = offencesOf(diagnostics, check, texts);
  const stored = diagnostics.map(({ unnamed, ...diagnostic }, index): StoredDiagnostic => {
    const { values } = diagnostic;
    return {
      ...diagnostic,
      values: values.slice(0, MAX_VALUES).map((value) => bounded(value, texts)),
      offences: offences.get(diagnostics[index] as Diagnostic),
      ...(values.length > MAX_VALUES && { valuesTotal: values.length }),
      ...(values.length > MAX_VALUES &&
        values.some(({ path }) => isInFiles(path)) && { valuePaths: values.map(({ path }) => path) }),
    };
  });
  return fitted({ diagnostics: stored, actions, rules, score, outside, partial, counts }, room);
}

/** The result itself if it fits. Otherwise it lists fewer diagnostics, and if need be has fewer offences for each. */
export function fitted(result: StoredResult, room: number): StoredResult {
  const { diagnostics, actions, unlistedOffences = [], unlistedFileOffences = [] } = result;
  const count = diagnostics.reduce((sum, { offences = [] }) => sum + offences.length, 0);
  const weight = (count + unlistedOffences.length + unlistedFileOffences.length) * OFFENCE_WEIGHT;
  const lumping = weight > room / 2;
  const listed = listedWithin(diagnostics, lumping ? room : room - weight, ({ offences, ...diagnostic }) =>
    weightOf([diagnostic, actions[diagnostic.action?.index ?? -1] ?? null]),
  );
  if (listed === diagnostics && !lumping) return result;

  const lump = lumping ? lumped : (offences: string[]): string[] => offences;
  const kept = new Set(listed);
  const mayBeOnFiles = ({ onAnyFile, error_path, values, valuePaths }: StoredDiagnostic): boolean =>
    onAnyFile ??
    result.outside ??
    [...error_path, ...(valuePaths ?? values.map(({ path }) => path))].some(isInFiles);
  const dropped = (onFiles: boolean): string[] =>
    diagnostics
      .filter((each) => !kept.has(each) && mayBeOnFiles(each) === onFiles)
      .flatMap(({ offences = [] }) => offences);
  const keptActions: Action[] = [];
  const withAction = ({ action, offences, ...diagnostic }: StoredDiagnostic): StoredDiagnostic => {
    const offered = actions[action?.index ?? -1];
    return {
      ...diagnostic,
      action: action && offered ? { ...action, index: keptActions.push(offered) - 1 } : action,
      offences: offences && lump(offences),
      ...(lumping && mayBeOnFiles(diagnostic) && { onAnyFile: true }),
    };
  };
  return {
    ...result,
    diagnostics: listed.map(withAction),
    actions: keptActions,
    unlistedOffences: lump([...unlistedOffences, ...dropped(false)]),
    unlistedFileOffences: lump([...unlistedFileOffences, ...dropped(true)]),
  };
}

/** All of them if they fit, and else the gravest first, so that a flood of hints cannot hide an error. */
export function listedWithin<D extends Diagnostic>(
  diagnostics: D[],
  room: number,
  weigh: (diagnostic: D) => number,
): D[] {
  const listed: D[] = [];
  let weight = 0;
  for (const severity of SEVERITIES.toReversed()) {
    for (const diagnostic of diagnostics) {
      if (diagnostic.severity !== severity) continue;
      weight += weigh(diagnostic);
      if (weight > room || listed.length === MAX_DIAGNOSTICS) return listed;
      listed.push(diagnostic);
    }
  }
  return diagnostics;
}

/** One key for all errors and one for all warnings: a waiver then holds only while all of them are just the same. */
function lumped(offences: string[]): string[] {
  return [offences.filter(isError), offences.filter((offence) => !isError(offence))].flatMap((keys) => {
    const [first, second] = keys.sort();
    return first !== undefined && second !== undefined ? offenceKey(first, keys) : keys;
  });
}

/** 500 rules about one long description would otherwise store it 500 times. */
function bounded(offending: OffendingValue, texts: ValueTexts): StoredDiagnostic['values'][number] {
  const { ofFile, ...shown } = offending;
  const { path, value } = shown;
  const { length } = typeof value === 'string' ? value : texts.of(value);
  return length > MAX_VALUE_LENGTH ? { path, value: null, omitted: true } : shown;
}
