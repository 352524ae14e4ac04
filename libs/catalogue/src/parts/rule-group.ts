import type { Needs } from '#inspection';
import {
  type Action,
  type CheckResult,
  counted,
  type Diagnostic,
  FILES_WITHHELD,
  isOfListing,
  type JsonObject,
  type OffendingValue,
  type RuleOutcome,
  type Severity,
  spend,
  STEPS_PER_VALUE,
  withholdsFiles,
} from '#rules';
import type { FactsByKey, InlineCheck } from '../check.js';
import { type ListedFile, listedFiles, shortName } from '../deposit/deposit.js';
import { type Unread, withUnread } from '../deposit/unread.js';
import { textAt } from './single-rule.js';

const RESOURCE_TYPE = 'metadata.resource_type.id';
/** Of one rule on one file, as in an archive of many tables. */
const LISTED_PER_FILE = 10;

export interface GroupParams {
  resource_types?: string[];
  skip?: string[];
}

export interface Finding<Rule> {
  rule: Rule;
  /** Without `values`, a waiver goes by the message and by the bytes of the file that `field` names. */
  message: string;
  field: string;
  values?: OffendingValue[];
  remedy?: Action;
}

export interface Found<Rule> {
  findings: Finding<Rule>[];
  unread?: Unread[];
  /** Rules that demand something which may be in what was not read, each with the reason. They do not pass. */
  undecided?: [Rule, string][];
}

interface RuleGroup<Rule extends string> {
  /** The title of each rule. */
  rules: Record<Rule, string>;
  params: GroupParams;
  severity: Severity;
  reads: string[];
  /** The parameters that decide a rule's outcome. */
  logic?: Partial<Record<Rule, unknown>>;
  inspects?: { needs: Needs; wants(file: ListedFile): boolean };
  find(document: JsonObject, facts: FactsByKey | undefined): Found<Rule>;
}

export function onFile<Rule>(rule: Rule, key: string, message: string): Finding<Rule> {
  return { rule, message, field: `files.entries.${key}` };
}

/** The schema of a check's own parameters, and of the two that every group of rules takes. */
export function groupSchema(
  rules: Record<string, string>,
  properties: object = {},
  required?: string[],
): object {
  return {
    type: 'object',
    additionalProperties: false,
    required,
    properties: {
      ...properties,
      resource_types: {
        title: 'Resource types',
        description:
          'A list of the resource type ids that are judged, each with its subtypes. Leave it out to judge all records.',
        type: 'array',
        minItems: 1,
        maxItems: 1000,
        items: { type: 'string', pattern: '\\S', examples: ['dataset', 'software', 'publication'] },
      },
      skip: {
        title: 'Rules to leave out',
        description: 'A list of rule ids.',
        type: 'array',
        maxItems: 100,
        items: { enum: Object.keys(rules) },
      },
    },
  };
}

/** A check that has several rules, which all report at the config's severity. */
export function ruleGroup<Rule extends string>(group: RuleGroup<Rule>): InlineCheck {
  const { params, severity, inspects } = group;
  const active = (Object.keys(group.rules) as Rule[]).filter((id) => !params.skip?.includes(id));
  const types = params.resource_types?.map((type) => type.trim().toLowerCase());
  const isOnFiles = group.reads.some(isOfListing);
  const outcomes = (of: (id: Rule) => Omit<RuleOutcome, 'id' | 'title'>): RuleOutcome[] =>
    active.map((id) => ({ id, title: group.rules[id], ...of(id) }));

  function applies(document: JsonObject): boolean {
    const type = textAt(document, RESOURCE_TYPE).toLowerCase();
    spend(types?.length ?? 0);
    return active.length > 0 && (types?.some((each) => type === each || type.startsWith(`${each}-`)) ?? true);
  }

  function run(document: JsonObject, facts?: FactsByKey): CheckResult {
    const nothing = { diagnostics: [], actions: [] };
    if (!applies(document)) return { ...nothing, rules: outcomes(() => ({ outcome: 'skipped' })) };
    if (isOnFiles && withholdsFiles(document))
      return {
        ...nothing,
        rules: outcomes(() => ({ outcome: 'skipped', reason: FILES_WITHHELD, severity })),
      };

    const { findings, unread = [], undecided = [] } = group.find(document, facts);
    spend((findings.length + unread.length) * STEPS_PER_VALUE);
    const actions: Action[] = [];
    const diagnostics = withRepeatsGrouped(findings.filter(({ rule }) => active.includes(rule))).map(
      ({ rule, message, field, values = [], remedy }): Diagnostic => ({
        rule_id: rule,
        message,
        severity,
        error_path: [field],
        values,
        ...(remedy && { action: { message: remedy.title, index: actions.push(remedy) - 1 } }),
      }),
    );
    const rules = outcomes((id) => {
      const failed = diagnostics.some(({ rule_id }) => rule_id === id);
      const reason = undecided.find(([rule]) => rule === id)?.[1];
      if (reason !== undefined)
        return {
          outcome: failed ? 'failed' : 'skipped',
          reason,
          severity,
          unread: unread.map(({ key }) => key),
        };
      return { outcome: failed ? 'failed' : 'passed' };
    });
    return withUnread({ diagnostics, actions, rules }, unread);
  }

  return {
    reads: [...(types ? [RESOURCE_TYPE] : []), ...group.reads],
    required: severity === 'error' && active.length > 0,
    logicOf: (ruleId) => group.logic?.[ruleId as Rule] ?? null,
    inspects: inspects && {
      needs: inspects.needs,
      wanted: (document) =>
        applies(document) && !withholdsFiles(document)
          ? listedFiles(document).flatMap((file) => (inspects.wants(file) ? file.key : []))
          : [],
    },
    forAnyResourceType: types && ruleGroup({ ...group, params: { skip: params.skip } }),
    run,
  };
}

function withRepeatsGrouped<Rule>(findings: Finding<Rule>[]): Finding<Rule>[] {
  const groups = new Map<string, Finding<Rule>[]>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.rule, finding.field]);
    if (!groups.get(key)?.push(finding)) groups.set(key, [finding]);
  }
  return [...groups.values()].flatMap((alike) => {
    const next = alike[LISTED_PER_FILE];
    const key = next && /^files\.entries\.(.+)/s.exec(next.field)?.[1];
    if (!key) return alike;
    const more = counted(alike.length - LISTED_PER_FILE, 'more finding');
    return [
      ...alike.slice(0, LISTED_PER_FILE),
      { ...next, message: `${shortName(key)} has ${more} of this kind.` },
    ];
  });
}
