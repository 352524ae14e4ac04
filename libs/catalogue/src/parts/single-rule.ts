import {
  FILES_WITHHELD,
  isOfListing,
  spend,
  spendOnAllOf,
  STEPS_PER_VALUE,
  valueAt,
  withholdsFiles,
  type Action,
  type CheckResult,
  type Diagnostic,
  type Json,
  type JsonObject,
  type OffendingValue,
  type Severity,
  type Text,
} from '#rules';
import type { InlineCheck } from '../check.js';

export interface Finding {
  message: Text;
  description?: Text;
  field: string;
  /** In place of the rule's. */
  severity?: Severity;
  values: OffendingValue[];
  /** A change that can be applied, or advice where only the user can act. */
  remedy?: Action | string;
}

interface SingleRule {
  id: string;
  title: Text;
  severity: Severity;
  reads: string[];
  /** The parameters that decide the outcome. */
  logic: unknown;
  find(document: JsonObject): Finding[] | 'skipped';
}

/** A check that consists of one rule, named like the check itself. */
export function singleRule(rule: SingleRule): InlineCheck {
  const { id, title, severity } = rule;
  const readsListing = rule.reads.some(isOfListing);
  return {
    reads: rule.reads,
    required: severity === 'error',
    logicOf: () => rule.logic,
    run(document): CheckResult {
      if (readsListing && withholdsFiles(document)) return notSeen(id, title, severity, FILES_WITHHELD);
      for (const path of rule.reads) spendOnAllOf(valueAt(document, path));
      const findings = rule.find(document);
      if (findings === 'skipped')
        return { diagnostics: [], actions: [], rules: [{ id, title, outcome: 'skipped' }] };
      const actions: Action[] = [];
      const diagnostics = findings.map((finding) => {
        const { message, description, field, values, remedy } = finding;
        spend(STEPS_PER_VALUE * Math.max(values.length, 1));
        const diagnostic: Diagnostic = {
          rule_id: id,
          message,
          severity: finding.severity ?? severity,
          error_path: [field],
          values,
        };
        if (description) diagnostic.description = description;
        if (typeof remedy === 'string') diagnostic.action = { message: remedy };
        else if (remedy) diagnostic.action = { message: remedy.title, index: actions.push(remedy) - 1 };
        return diagnostic;
      });
      return {
        diagnostics,
        actions,
        rules: [{ id, title, outcome: findings.length > 0 ? 'failed' : 'passed' }],
      };
    },
  };
}

export function notSeen(id: string, title: Text, severity: Severity, reason: string): CheckResult {
  return {
    diagnostics: [],
    actions: [],
    rules: [{ id, title, outcome: 'skipped', reason, severity }],
  };
}

export function listAt(value: Json, path: string): Json[] {
  const list = valueAt(value, path);
  return Array.isArray(list) ? list : [];
}

/** The trimmed string at a path; empty where there is anything else. */
export function textAt(value: Json, path: string): string {
  const text = valueAt(value, path);
  return typeof text === 'string' ? text.trim() : '';
}

export function offending(document: Json, path: string): OffendingValue {
  const value = valueAt(document, path);
  return value === undefined ? { path, value: null, missing: true } : { path, value };
}

/** The `leaves` of each item of a list; an item that has none of them, or a list without items, stands for itself. */
export function offendingItems(document: Json, path: string, leaves: string[]): OffendingValue[] {
  const items = listAt(document, path);
  if (items.length === 0) return [offending(document, path)];
  return items.flatMap((item, index) => {
    const itemPath = `${path}.${String(index)}`;
    const present = leaves.filter((leaf) => valueAt(item, leaf) !== undefined);
    if (present.length === 0) return [{ path: itemPath, value: item }];
    return present.map((leaf) => offending(document, `${itemPath}.${leaf}`));
  });
}

/** The same for any order and any repeats. */
export function asSet(values: readonly string[]): string[] {
  return [...new Set(values)].sort();
}

/** "a, b or c". */
export function eitherOf(words: readonly string[]): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} or ${words.slice(-1).join('')}`;
}
