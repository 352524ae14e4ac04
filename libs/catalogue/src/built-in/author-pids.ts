import { FORMATS, quote, valueAt, type Action, type Json, type Review } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { asSet, eitherOf, listAt, singleRule, textAt, type Finding } from '../parts/single-rule.js';

const SCHEME_NAMES = { orcid: 'ORCID', gnd: 'GND', isni: 'ISNI', ror: 'ROR' };

type Scheme = keyof typeof SCHEME_NAMES;

export const authorPids: Check<{ types: Scheme[] }> = {
  id: 'author-pids',
  name: 'Author identifiers',
  description: 'Every creator has a well-formed identifier of one of the chosen schemes.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['types'],
    properties: {
      types: {
        title: 'Schemes',
        description: 'A list of the accepted schemes. Organisations are judged only if it has ror.',
        type: 'array',
        minItems: 1,
        items: { enum: Object.keys(SCHEME_NAMES) },
      },
    },
  },

  review({ params }): Review {
    const onlyRor = listAt(params, 'types').every((type) => type === 'ror');
    const message = 'ROR identifies only organisations, so every person will fail. Add orcid, gnd or isni.';
    return { faults: [], warnings: onlyRor ? [{ path: 'params.types', message }] : [] };
  },

  compile({ types }, severity): CompiledCheck {
    const schemes = [...new Set(types)];
    return singleRule({
      id: 'author-pids',
      title: 'Author identifiers',
      severity,
      reads: ['metadata.creators'],
      logic: asSet(schemes),
      find: (document) =>
        listAt(document, 'metadata.creators').flatMap(
          (creator, index) => judge(creator, index, schemes) ?? [],
        ),
    });
  },
};

function judge(creator: Json, index: number, schemes: Scheme[]): Finding | undefined {
  const person = valueAt(creator, 'person_or_org') ?? null;
  if (textAt(person, 'type') === 'organizational' && !schemes.includes('ror')) return undefined;
  const identifiers = listAt(person, 'identifiers').map((entry) => ({
    label: textAt(entry, 'scheme').toLowerCase(),
    text: textAt(entry, 'identifier'),
  }));
  const claimed = identifiers.flatMap(({ label, text }) =>
    schemes.filter((scheme) => scheme === label).map((scheme) => ({ scheme, text })),
  );
  if (claimed.some(({ scheme, text }) => FORMATS[scheme](text))) return undefined;

  const field = `metadata.creators.${String(index)}`;
  const name = nameOf(person) || `Creator ${String(index + 1)}`;
  const wanted = eitherOf(schemes.map((scheme) => SCHEME_NAMES[scheme]));
  const [malformed] = claimed;
  return {
    field,
    message: malformed
      ? `${name}: ${quote(malformed.text)} is not a valid ${SCHEME_NAMES[malformed.scheme]} identifier.`
      : `${name} has no ${wanted} identifier.`,
    values: [
      person === null ? { path: field, value: creator } : { path: `${field}.person_or_org`, value: person },
    ],
    remedy:
      labelling(identifiers, schemes, field) ??
      (malformed ? `Correct the identifier of ${name}.` : `Add the ${wanted} identifier of ${name}.`),
  };
}

/** Where a well-formed identifier lacks only its scheme, the action that adds it. */
function labelling(
  identifiers: { label: string; text: string }[],
  schemes: Scheme[],
  field: string,
): Action | undefined {
  for (const [index, { label, text }] of identifiers.entries()) {
    const scheme = label === '' ? schemes.find((candidate) => FORMATS[candidate](text)) : undefined;
    if (!scheme) continue;
    return {
      title: `Mark ${text} as ${SCHEME_NAMES[scheme]}`,
      command: 'set_field',
      arguments: [`${field}.person_or_org.identifiers.${String(index)}.scheme`, scheme],
    };
  }
  return undefined;
}

function nameOf(person: Json): string {
  const parts = [textAt(person, 'family_name'), textAt(person, 'given_name')];
  return textAt(person, 'name') || parts.filter(Boolean).join(', ');
}
