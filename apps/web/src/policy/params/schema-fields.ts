import { isObject, type Json, type JsonObject } from '#rules';

export type Control = 'text' | 'number' | 'choice' | 'texts' | 'choices' | 'json';

export interface Parameter {
  key: string;
  label: string;
  description: string | undefined;
  required: boolean;
  control: Control;
  /** What a `choice` or `choices` offers; for texts, examples. */
  options: Json[];
  fallback: Json | undefined;
}

// prettier-ignore
const COMPOSING = ['$ref', 'oneOf', 'anyOf', 'allOf', 'if', 'dependencies', 'patternProperties'];

const isComposed = (schema: JsonObject): boolean => COMPOSING.some((key) => key in schema);
const isScalar = (value: Json): boolean => typeof value !== 'object';
const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

/** Undefined for a schema that a form cannot express. */
export function parametersOf(schema: JsonObject): Parameter[] | undefined {
  const { properties, additionalProperties, required } = schema;
  if (isComposed(schema) || isObject(additionalProperties)) return undefined;
  if (!isObject(properties)) return additionalProperties === false ? [] : undefined;
  return Object.entries(properties).map(([key, given]) => {
    const property = isObject(given) ? given : {};
    const { title, description } = property;
    return {
      key,
      label: typeof title === 'string' ? title : inWords(key),
      description: typeof description === 'string' ? description : undefined,
      required: listOf(required).includes(key),
      fallback: property.default,
      ...controlOf(property),
    };
  });
}

function controlOf(schema: JsonObject): Pick<Parameter, 'control' | 'options'> {
  const json = { control: 'json' as const, options: [] };
  const types = [schema.type].flat();
  if (isComposed(schema)) return json;
  if (Array.isArray(schema.enum))
    return schema.enum.every(isScalar) ? { control: 'choice', options: schema.enum } : json;
  if (types.includes('string')) return { control: 'text', options: listOf(schema.examples) };
  if (types.includes('number') || types.includes('integer')) return { control: 'number', options: [] };
  if (types.includes('boolean')) return { control: 'choice', options: [true, false] };
  if (!types.includes('array') || !isObject(schema.items)) return json;
  const { control, options } = controlOf(schema.items);
  if (control === 'text') return { control: 'texts', options };
  return control === 'choice' ? { control: 'choices', options } : json;
}

/** Whether the parameter's input can show this value without changing it. */
export function canShow({ control, options }: Parameter, value: Json | undefined): boolean {
  if (control === 'json') return false;
  if (value === undefined) return true;
  if (control === 'text') return typeof value === 'string';
  if (control === 'number') return typeof value === 'number';
  if (control === 'choice') return options.includes(value);
  return (
    Array.isArray(value) &&
    value.every((item) => (control === 'texts' ? typeof item === 'string' : options.includes(item)))
  );
}

export function inWords(value: Json): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value !== 'string') return JSON.stringify(value);
  return value.charAt(0).toUpperCase() + value.slice(1).replaceAll('_', ' ');
}
