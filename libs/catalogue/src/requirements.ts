import {
  inWords,
  localise,
  parseSeverity,
  type Rule,
  type RuleSet,
  type Severity,
  shorten,
  type Text,
} from '#rules';
import { BUILT_IN_CHECKS, type Catalogue } from './catalogue.js';
import type { ConfigSettings } from './check.js';
import { eitherOf, listAt } from './parts/single-rule.js';

const LONGEST = 2000;
const LISTED_CHECKS = 10;

/** One thing that a config asks for, in words. */
export interface Requirement {
  title: string;
  text: string;
  /** When it applies, if not always. */
  when?: string;
  severity: Severity;
}

/** It tells no parameter that the check does not put into words itself, so nothing of a service's or a plugin's. */
export function requirementsOf(
  catalogue: Catalogue,
  settings: ConfigSettings,
  languages: readonly string[],
): Requirement[] {
  const { check_id, params, severity } = settings;
  const said = (text: Text): string => shorten(localise(text, languages), LONGEST);
  if (check_id === 'metadata')
    return (params as unknown as RuleSet).rules.flatMap((rule) =>
      rule.checks?.length ? ofRule(rule, said) : [],
    );
  const check = catalogue.find(check_id);
  if (!check) return [{ title: check_id, text: 'This check is not installed at present.', severity }];
  if (!BUILT_IN_CHECKS.includes(check)) return [{ title: check.name, text: check.description, severity }];

  const asked = Object.entries(check.rules ?? {}).flatMap(([id, title]) =>
    listAt(params, 'skip').includes(id) ? [] : `${title}.`,
  );
  const text = check.inWords?.(params) ?? (check.rules ? asked.join(' ') : check.description);
  if (text === '') return [];
  const types = (params.resource_types as string[] | undefined)?.map((type) => `“${type}”`);
  return [
    {
      title: said((params.title as Text | undefined) ?? check.name),
      text: said(text),
      when: types && said(`“Resource type” is ${eitherOf(types)}`),
      severity,
    },
  ];
}

function ofRule(
  { title, message, level, condition, checks }: Rule,
  said: (text: Text) => string,
): Requirement {
  const demands = (checks ?? []).slice(0, LISTED_CHECKS).map(inWords);
  const demand = `${demands.join(', and ')}${demands.length < (checks?.length ?? 0) ? ', and more' : ''}.`;
  const name = title ?? message;
  return {
    title: said(name ?? demand),
    text: name ? said((title && message) ?? demand) : '',
    when: condition ? said(inWords(condition)) : undefined,
    severity: parseSeverity(level) ?? 'info',
  };
}
