import { isObject, nearest, quote, valueAt, type Action, type Json, type Review } from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import {
  asSet,
  eitherOf,
  listAt,
  offending,
  offendingItems,
  singleRule,
  textAt,
  type Finding,
} from '../parts/single-rule.js';
import { licencesMeantBy, spdx } from '../vocabularies/licences.js';

interface Params {
  types: string[];
  resource_types?: string[];
}

interface Family {
  name: string;
  has(id: string): boolean;
  /** What a fix offers, since the whole family is too long to choose from. */
  common: string[];
}

const RIGHTS = 'metadata.rights';
const RESOURCE_TYPE = 'metadata.resource_type.id';

const FAMILIES = new Map<string, Family>([
  [
    'cc',
    {
      name: 'a Creative Commons licence',
      // Some vocabularies leave out the version.
      has: (id): boolean =>
        /^cc(0|-zero|-by(-nc)?(-sa|-nd)?)$/.test(id) || (/^cc0?-/.test(id) && spdx().has(id)),
      common: [
        'cc-by-4.0',
        'cc0-1.0',
        'cc-by-sa-4.0',
        'cc-by-nc-4.0',
        'cc-by-nd-4.0',
        'cc-by-nc-sa-4.0',
        'cc-by-nc-nd-4.0',
      ],
    },
  ],
  [
    'osi',
    {
      name: 'an OSI-approved licence',
      has: (id): boolean => spdx().get(id)?.osiApproved === true,
      common: [
        'mit',
        'apache-2.0',
        'bsd-3-clause',
        'gpl-3.0-or-later',
        'lgpl-3.0-or-later',
        'mpl-2.0',
        'eupl-1.2',
      ],
    },
  ],
]);

const normalise = (id: string): string => id.trim().toLowerCase();

export const licenseType: Check<Params> = {
  id: 'license-type',
  name: 'Licence',
  description: 'One of the licences of the record is among the chosen ones.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['types'],
    properties: {
      types: {
        title: 'Licences',
        description:
          'A list of licence ids, or the families "cc" (Creative Commons) and "osi" (OSI-approved).',
        type: 'array',
        minItems: 1,
        maxItems: 1000,
        items: { type: 'string', pattern: '\\S', examples: ['cc', 'osi', 'cc-by-4.0', 'mit'] },
      },
      resource_types: {
        title: 'Resource types',
        description: 'A list of the resource type ids that are judged. Leave it out to judge all records.',
        type: 'array',
        minItems: 1,
        items: { type: 'string', pattern: '\\S', examples: ['dataset', 'software'] },
      },
    },
  },

  review({ params }): Review {
    const warnings = (params as unknown as Params).types.flatMap((type, index) => {
      if (FAMILIES.has(normalise(type)) || spdx().has(normalise(type))) return [];
      const guess = nearest(type, [...FAMILIES.keys(), ...spdx().keys()]);
      const message = `${quote(type)} is neither an SPDX licence id nor a family. The nearest is "${guess}".`;
      return [{ path: `params.types.${String(index)}`, message }];
    });
    return { faults: [], warnings };
  },

  inWords: ({ types }) =>
    `The record has ${eitherOf(types.map((type) => FAMILIES.get(normalise(type))?.name ?? spdx().get(normalise(type))?.name ?? type))}.`,

  compile(params, severity): CompiledCheck {
    const types = new Set(params.types.map(normalise));
    const families = [...types].flatMap((type) => FAMILIES.get(type) ?? []);
    const ids = new Set([...types].filter((type) => !FAMILIES.has(type)));
    const options = [...new Set([...ids, ...families.flatMap((family) => family.common)])];
    const only = params.resource_types && new Set(params.resource_types.map(normalise));
    const message = `Choose ${eitherOf([...types].map((type) => FAMILIES.get(type)?.name ?? type))}.`;
    const isAccepted = (id: string): boolean => ids.has(id) || families.some((family) => family.has(id));

    return singleRule({
      id: 'license-type',
      title: 'Licence',
      severity,
      reads: only ? [RESOURCE_TYPE, RIGHTS] : [RIGHTS],
      logic: { types: asSet([...types]), resource_types: only ? asSet([...only]) : null },
      find(document) {
        if (only && !only.has(normalise(textAt(document, RESOURCE_TYPE)))) return 'skipped';
        if (listAt(document, RIGHTS).some((licence) => isAccepted(normalise(textAt(licence, 'id')))))
          return [];
        const values = [
          ...(only ? [offending(document, RESOURCE_TYPE)] : []),
          ...offendingItems(document, RIGHTS, ['id']),
        ];
        const advice = lackingId(listAt(document, RIGHTS), isAccepted) ?? {
          message,
          remedy: choice(valueAt(document, RIGHTS) ?? [], options),
        };
        return [{ field: RIGHTS, values, ...advice }];
      },
    });
  },
};

/** Where an accepted licence is given by its link or its title alone. */
function lackingId(
  rights: Json[],
  isAccepted: (id: string) => boolean,
): Pick<Finding, 'message' | 'remedy'> | undefined {
  for (const [index, entry] of rights.entries()) {
    const meant = textAt(entry, 'id') === '' ? licencesMeantBy(entry) : [];
    const ids = meant.filter(isAccepted);
    const [id] = ids;
    if (id === undefined) continue;
    const path = `${RIGHTS}.${String(index)}.id`;
    const names = eitherOf(ids.map((each) => spdx().get(each)?.name.replace(/\s+/g, ' ') ?? each));
    return {
      message: `${names} is accepted here, but is given as a custom licence. Only its id is missing: ${eitherOf(ids)}.`,
      remedy:
        meant.length === 1
          ? { title: `Set the licence to ${id}`, command: 'set_field', arguments: [path, id] }
          : {
              title: 'Choose the licence that is meant',
              command: 'set_field_options',
              arguments: [path, ids],
            },
    };
  }
  return undefined;
}

function choice(rights: Json, ids: string[]): Action {
  const action = { title: 'Choose a licence', command: 'set_field_options' } as const;
  const canTakeId = Array.isArray(rights) && (rights.length === 0 || isObject(rights[0]));
  return { ...action, arguments: canTakeId ? [`${RIGHTS}.0.id`, ids] : [RIGHTS, ids.map((id) => [{ id }])] };
}
