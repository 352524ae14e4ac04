import { safeAdvice } from '#html';
import {
  canBlock,
  compileRules,
  demandsOf,
  mapText,
  type Review,
  reviewRules,
  type Rule,
  type RuleSet,
} from '#rules';
import type { Check, InlineCheck } from '../check.js';
import { RULES_SCHEMA } from '../parts/rules-schema.js';

export const metadata: Check<RuleSet> = {
  id: 'metadata',
  name: 'Metadata',
  description:
    'Rules about the fields of a record or a community. The level of each rule decides whether it blocks.',
  schema: RULES_SCHEMA,
  targets: ['record', 'community'],
  reviewsAllParams: true,

  review({ params, severity, target_type }): Review {
    const review = reviewRules(params, target_type);
    if (
      review.faults.length === 0 &&
      severity === 'error' &&
      !(params as unknown as RuleSet).rules.some(canBlock)
    ) {
      review.warnings.push({
        path: 'severity',
        message:
          'Nothing will be blocked: the level of each rule decides, and no rule with checks has the level "error".',
      });
    }
    return review;
  },

  compile({ rules, title }): InlineCheck {
    const compiled = compileRules({ rules: rules.map(sanitised) });
    const logic = new Map(
      rules.map(({ id, condition, checks }) => [id, { condition: condition ?? null, checks: checks ?? [] }]),
    );
    return {
      title: title ?? undefined,
      reads: compiled.reads,
      required: compiled.required,
      demands: rules.flatMap(demandsOf),
      logicOf: (ruleId) => logic.get(ruleId) ?? null,
      run: (document) => compiled.run(document),
    };
  },
};

function sanitised(rule: Rule): Rule {
  return rule.description ? { ...rule, description: mapText(rule.description, safeAdvice) } : rule;
}
