import { FORMATS, quote, schemeOfPerson, spend, valueAt, type Action, type Json, type Review } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { asSet, eitherOf, listAt, singleRule, textAt, type Finding } from '../parts/single-rule.js';

const SCHEME_NAMES = { orcid: 'ORCID', gnd: 'GND', isni: 'ISNI', ror: 'ROR' };

type Scheme = keyof typeof SCHEME_NAMES;

interface Identifier {
  text: string;
  /** The scheme that is given with it, or else the one that it evidently has. */
  label: string;
}

type Advice = Pick<Finding, 'message' | 'remedy'>;

/** What gives away an attempt at an identifier that came without a scheme. */
const LOOKS: Record<Scheme, RegExp> = {
  orcid: /orcid|^[\dXO]{3,5}([\s\p{Pd}][\dXO]{3,5}){3}$|^0\d{13,15}[\dX]$/iu,
  isni: /isni|^[\dX]{3,5}([\s\p{Pd}][\dX]{3,5}){3}$|^0\d{13,15}[\dX]$/iu,
  gnd: /\bgnd\b|DE-588|^1\d{7,8}[\dX]$/i,
  ror: /\bror\b|^0[\da-z]{6}\d\d$/i,
};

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

  inWords: ({ types }) =>
    `Every creator has a valid ${eitherOf(types.map((type) => SCHEME_NAMES[type]))} identifier.`,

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
  const identifiers = listAt(person, 'identifiers').map(identifierOf);
  const counts = ({ label, text }: Identifier): boolean =>
    schemes.some((scheme) => scheme === label && FORMATS[scheme](text));
  if (identifiers.some(counts)) return undefined;

  const field = `metadata.creators.${String(index)}`;
  const name = nameOf(person) || `Creator ${String(index + 1)}`;
  return {
    field,
    values: [
      person === null ? { path: field, value: creator } : { path: `${field}.person_or_org`, value: person },
    ],
    ...(mislabelled(identifiers, schemes, name, field) ??
      mistyped(identifiers, schemes, name) ??
      missing(schemes, name)),
  };
}

function identifierOf(entry: Json): Identifier {
  const text = textAt(entry, 'identifier');
  spend(30 + text.length);
  return { text, label: textAt(entry, 'scheme').toLowerCase() || (schemeOfPerson(text) ?? '') };
}

function mislabelled(
  identifiers: Identifier[],
  schemes: Scheme[],
  name: string,
  field: string,
): Advice | undefined {
  for (const [index, { text, label }] of identifiers.entries()) {
    spend(60 + text.length);
    const scheme = schemeOfPerson(text);
    // Another registry's number passes for a GND number once in eleven times.
    if (!scheme || !schemes.includes(scheme) || (scheme === 'gnd' && /^[\dX]+$/i.test(text))) continue;
    const remedy: Action = {
      title: `Mark ${text} as ${SCHEME_NAMES[scheme]}`,
      command: 'set_field',
      arguments: [`${field}.person_or_org.identifiers.${String(index)}.scheme`, scheme],
    };
    const message = `${name}: ${quote(text)} is a valid ${SCHEME_NAMES[scheme]} identifier, but is marked as ${quote(label)}.`;
    return { message, remedy };
  }
  return undefined;
}

function mistyped(identifiers: Identifier[], schemes: Scheme[], name: string): Advice | undefined {
  for (const { text, label } of identifiers) {
    const scheme = schemes.find((each) => (label === '' ? LOOKS[each].test(text) : each === label));
    if (!scheme || text === '') continue;
    return {
      message: `${name}: ${quote(text)} is not a valid ${SCHEME_NAMES[scheme]} identifier.`,
      remedy: `Correct the identifier of ${name}.`,
    };
  }
  return undefined;
}

function missing(schemes: Scheme[], name: string): Advice {
  const wanted = eitherOf(schemes.map((scheme) => SCHEME_NAMES[scheme]));
  return {
    message: `${name} has no ${wanted} identifier.`,
    remedy: `Add the ${wanted} identifier of ${name}.`,
  };
}

function nameOf(person: Json): string {
  const parts = [textAt(person, 'family_name'), textAt(person, 'given_name')];
  return textAt(person, 'name') || parts.filter(Boolean).join(', ');
}
