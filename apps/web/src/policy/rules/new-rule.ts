import { isObject, type Json, type JsonObject } from '#rules';
import { BLANK } from './clause';

export function newRule(rules: Json[]): JsonObject {
  const taken = new Set(rules.map((rule) => isObject(rule) && rule.id));
  let number = rules.length + 1;
  while (taken.has(`rule-${number}`)) number += 1;
  return { id: `rule-${number}`, level: 'error', checks: [BLANK] };
}
