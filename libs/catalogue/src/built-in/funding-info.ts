import {
  type Action,
  bareRor,
  EUROPEAN_COMMISSION,
  isObject,
  isRor,
  type Json,
  type Problem,
  quote,
  type Review,
  valueAt,
} from '#rules';
import type { Check, CompiledCheck } from '../check.js';
import { listAt, offendingItems, singleRule, textAt, type Finding } from '../parts/single-rule.js';
import { FUNDERS, recogniserOf } from '../vocabularies/funders.js';

interface Params {
  funder: string;
  award?: string | number;
}

const FUNDING = 'metadata.funding';

export const fundingInfo: Check<Params> = {
  id: 'funding-info',
  name: 'Funding',
  description: 'The record lists funding from a given funder, and if wanted a given award.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['funder'],
    properties: {
      funder: {
        title: 'Funder',
        description: 'The ROR id of the funder, or "ec" for the European Commission.',
        type: 'string',
        examples: ['ec', '018mejw64'],
      },
      award: {
        title: 'Award',
        description: 'The number of the award, or its id as funder::number.',
        type: ['string', 'integer'],
      },
    },
  },

  review({ params }): Review {
    const { funder, award } = params as unknown as Params;
    const faults: Problem[] = [];
    if (!isRor(funderId(funder))) {
      const message = `${quote(funder)} is not a ROR id with a correct checksum. Give one such as "018mejw64", or "ec".`;
      faults.push({ path: 'params.funder', message });
    }
    if (award !== undefined) {
      const parts = splitAward(String(award));
      if (parts.number === '') faults.push({ path: 'params.award', message: 'The award number is empty.' });
      if (parts.funder !== undefined && parts.funder !== funderId(funder)) {
        faults.push({ path: 'params.award', message: `${quote(award)} is an award of another funder.` });
      }
    }
    return { faults, warnings: [] };
  },

  inWords({ funder, award }): string {
    const name = FUNDERS[funderId(funder)]?.[1] ?? `the funder with ROR id ${funderId(funder)}`;
    return `The record lists ${award === undefined ? 'funding' : `award ${splitAward(String(award)).number}`} from this funder: ${name}.`;
  },

  compile(params, severity): CompiledCheck {
    const funder = funderId(params.funder);
    const award = params.award === undefined ? undefined : splitAward(String(params.award)).number;
    const funderName =
      funder === EUROPEAN_COMMISSION ? 'the European Commission' : `the funder with ROR id ${funder}`;
    const wanted = award === undefined ? `funding from ${funderName}` : `award ${award} of ${funderName}`;
    const leaves = award === undefined ? ['funder.id'] : ['funder.id', 'award.id', 'award.number'];
    const lowerCaseAward = award?.toLowerCase();
    const isFunder = (entry: Json): boolean => funderId(textAt(entry, 'funder.id')) === funder;

    const hasWantedAward = (entry: Json): boolean => !lowerCaseAward || hasAward(entry, lowerCaseAward);
    const meansFunder = recogniserOf(funder);
    const details = award === undefined ? undefined : { id: `${funder}::${award}`, number: award };

    /** Where the funder is listed, but by its name or another identifier. */
    function lackingId(funding: Json[]): Pick<Finding, 'message' | 'remedy'> | undefined {
      const name = FUNDERS[funder]?.[1] ?? 'The funder';
      const complete = funding.findIndex((entry) => hasWantedAward(entry) && meansFunder(entry));
      if (complete !== -1) {
        const path = `${FUNDING}.${String(complete)}.funder`;
        const hasFunder = isObject(valueAt(funding, `${String(complete)}.funder`));
        return {
          message: `${name} is listed, and only its ROR id is missing: ${funder}.`,
          remedy: {
            title: `Set the funder's id to ${funder}`,
            command: 'set_field',
            arguments: hasFunder ? [`${path}.id`, funder] : [path, { id: funder }],
          },
        };
      }
      const bare = funding.findIndex(
        (entry) => valueAt(entry, 'award') === undefined && !isFunder(entry) && meansFunder(entry),
      );
      if (!details || bare === -1) return undefined;
      return {
        message: `${name} is listed, but without its ROR id, ${funder}, and without award ${details.number}.`,
        remedy: {
          title: `Add the funder's id and award ${details.number}`,
          command: 'set_field',
          arguments: [`${FUNDING}.${String(bare)}`, { funder: { id: funder }, award: details }],
        },
      };
    }

    function remedy(funding: Json): Action {
      const title = `Add ${wanted}`;
      const entry = { funder: { id: funder }, ...(details && { award: details }) };
      if (!Array.isArray(funding)) return { title, command: 'set_field', arguments: [FUNDING, [entry]] };
      const bare = funding.findIndex((each) => isFunder(each) && valueAt(each, 'award') === undefined);
      if (!details || bare === -1) return { title, command: 'append', arguments: [FUNDING, entry] };
      return { title, command: 'set_field', arguments: [`${FUNDING}.${String(bare)}.award`, details] };
    }

    return singleRule({
      id: 'funding-info',
      title: 'Funding',
      severity,
      reads: [FUNDING],
      logic: { funder, award: award ?? null },
      find(document) {
        const funding = listAt(document, FUNDING);
        if (funding.some((entry) => isFunder(entry) && hasWantedAward(entry))) return [];
        const advice = lackingId(funding) ?? {
          message: `List ${wanted}.`,
          remedy: remedy(valueAt(document, FUNDING) ?? []),
        };
        return [{ field: FUNDING, values: offendingItems(document, FUNDING, leaves), ...advice }];
      },
    });
  },
};

function funderId(text: string): string {
  const id = bareRor(text.trim());
  return id === 'ec' ? EUROPEAN_COMMISSION : id;
}

function splitAward(text: string): { funder?: string; number: string } {
  const at = text.indexOf('::');
  return at === -1
    ? { number: text.trim() }
    : { funder: funderId(text.slice(0, at)), number: text.slice(at + 2).trim() };
}

function hasAward(entry: Json, lowerCaseAward: string): boolean {
  const number = valueAt(entry, 'award.number');
  const stated = typeof number === 'number' ? String(number) : textAt(entry, 'award.number');
  const byId = splitAward(textAt(entry, 'award.id')).number;
  return [stated, byId].some((each) => each.toLowerCase() === lowerCaseAward);
}
