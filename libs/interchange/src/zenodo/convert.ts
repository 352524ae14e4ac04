import { figure, type Json, type JsonObject } from '#rules';
import { fromCff } from './cff.js';
import type { Conversion } from './conversion.js';
import { fromLegacy } from './legacy.js';
import { fromZenodoJson } from './zenodo-json.js';

const CONVERTERS = { legacy: fromLegacy, 'zenodo.json': fromZenodoJson, cff: fromCff };

export type Convertible = keyof typeof CONVERTERS;

/** A value grows when it is converted. 10,000 creators with an ORCID and an affiliation are 40,000 values. */
const MAX_VALUES = 200_000;

function hasTooManyValues(document: JsonObject): boolean {
  const values: Json[] = [document];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    for (const member of Object.values(value)) if (values.push(member) > MAX_VALUES) return true;
  }
  return false;
}

/** The conversion, or why there is none. */
export function convert(format: Convertible, document: JsonObject): Conversion | string {
  if (hasTooManyValues(document))
    return `it has more than the ${figure(MAX_VALUES)} values that can be converted`;
  return CONVERTERS[format](document);
}
