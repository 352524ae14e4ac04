import type { Ajv, ErrorObject, Options } from 'ajv';
import { MAX_PROBLEMS, notAChoice, quote, unknownKey, type JsonObject, type Problem } from '#rules';
import { loadPackage, once } from './lazy.js';

const validatorWith = (options: Options): (() => Ajv) =>
  once(() => {
    const ajv = loadPackage('ajv') as { Ajv: typeof Ajv };
    return new ajv.Ajv({ allErrors: true, verbose: true, allowUnionTypes: true, ...options });
  });

/** Validating a schema itself takes longer than all else, and ours need not be. */
const VALIDATORS = {
  ours: validatorWith({ meta: false, validateSchema: false }),
  foreign: validatorWith({}),
};

/** The schema of a wording: a string, or one for each language. */
export function textSchema(title: string, description: string): object {
  return {
    title,
    description,
    type: ['string', 'object'],
    minProperties: 1,
    additionalProperties: { type: 'string' },
  };
}

/** Where `params` departs from a check's schema. */
export function schemaFaults(
  schema: object,
  params: JsonObject,
  whose: keyof typeof VALIDATORS = 'foreign',
): Problem[] {
  // Ajv keeps what it has compiled, by schema.
  const validate = VALIDATORS[whose]().compile(schema);
  return validate(params) ? [] : (validate.errors ?? []).slice(0, MAX_PROBLEMS + 1).map(toProblem);
}

interface Described {
  description?: string;
  properties?: Record<string, Described>;
  items?: { enum?: string[] };
}

function toProblem(error: ErrorObject): Problem {
  const keys = error.instancePath.split('/').slice(1);
  const path = ['params', ...keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))].join('.');
  const schema = (error.parentSchema ?? {}) as Described;
  const details = error.params as {
    additionalProperty: string;
    missingProperty: string;
    allowedValues: unknown[];
  };
  switch (error.keyword) {
    case 'additionalProperties': {
      const key = details.additionalProperty;
      return { path: `${path}.${key}`, message: unknownKey(key, Object.keys(schema.properties ?? {})) };
    }
    case 'required': {
      const key = details.missingProperty;
      return { path: `${path}.${key}`, message: `Missing.${guidance(schema.properties?.[key])}` };
    }
    case 'enum':
      return { path, message: notAChoice('value', error.data, details.allowedValues.map(String)) };
    default:
      return {
        path,
        message: `Found ${quote(error.data)}, but it ${error.message ?? 'is not valid'}.${guidance(schema)}`,
      };
  }
}

function guidance(schema: Described | undefined): string {
  const choices = schema?.items?.enum;
  return (
    (schema?.description ? ` ${schema.description}` : '') +
    (choices ? ` Valid choices: ${choices.join(', ')}.` : '')
  );
}
