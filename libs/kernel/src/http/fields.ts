import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsBoolean,
  IsDefined,
  IsIn,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  Matches,
  Max,
  MaxLength,
  Min,
  ValidateBy,
  validateSync,
} from 'class-validator';
import { isObject } from '#rules';
import { type FieldError, Invalid } from '../errors.js';
import { isSerial } from '../ids.js';

export type DtoClass<T extends object = object> = new () => T;
interface Presence {
  optional?: boolean;
}
interface FieldSpec {
  nested?: DtoClass;
  list?: boolean;
  object?: boolean;
  /** Its value alone may outgrow a small body. */
  roomy?: boolean;
  /** Null is a value of its own here, and not a field left out. */
  nullable?: boolean;
}

export const MAX_BULK_ITEMS = 100;
const MAX_SHORT_TEXT = 2000;
const specs = new Map<unknown, Map<string, FieldSpec>>();
const closedDtos = new Set<unknown>();

function declared(spec: FieldSpec): PropertyDecorator {
  return (target, key) => {
    const fields = specs.get(target.constructor) ?? new Map<string, FieldSpec>();
    specs.set(target.constructor, fields.set(String(key), spec));
  };
}

/** One decorator feeds the validator, the OpenAPI document and `parseDto`. */
function field(
  { optional }: Presence,
  schema: object,
  rules: PropertyDecorator[],
  spec: FieldSpec = {},
): PropertyDecorator {
  return applyDecorators(
    declared(spec),
    ApiProperty({ ...schema, required: !optional }),
    optional ? IsOptional() : IsDefined({ message: 'This is required.' }),
    ...rules,
  );
}

export function TextField(options: Presence & { max: number; min?: number }): PropertyDecorator {
  const { max, min = 1 } = options;
  const filled = min > 1 ? `Must be at least ${String(min)} characters long.` : 'Must not be blank.';
  return field(
    options,
    { type: String, maxLength: max },
    [
      IsString({ message: 'Must be a string.' }),
      MaxLength(max, { message: `Must be at most ${String(max)} characters long.` }),
      ...(min > 0 ? [Matches(new RegExp(`^(?=\\s*\\S).{${String(min)}}`, 's'), { message: filled })] : []),
    ],
    { roomy: max > MAX_SHORT_TEXT },
  );
}

export function ChoiceField(choices: readonly string[], options: Presence = {}): PropertyDecorator {
  return field(options, { type: String, enum: choices }, [
    IsIn(choices, { message: `Must be one of: ${choices.join(', ')}.` }),
  ]);
}

export function FlagField(): PropertyDecorator {
  return field({ optional: true }, { type: Boolean }, [IsBoolean({ message: 'Must be true or false.' })]);
}

export function WholeField(
  options: Presence & { nullable?: true; description?: string } = {},
): PropertyDecorator {
  const { optional, ...schema } = options;
  const message = 'Must be a whole number, 0 or more.';
  return field(
    options,
    { type: 'integer', ...schema },
    [IsInt({ message }), Min(0, { message }), Max(Number.MAX_SAFE_INTEGER, { message })],
    { nullable: schema.nullable },
  );
}

/** Any JSON object, kept as it is. */
export function ObjectField(options: Presence = {}): PropertyDecorator {
  return field(
    options,
    { type: Object, additionalProperties: true },
    [IsObject({ message: 'Must be an object.' })],
    { roomy: true, object: true },
  );
}

/** A user's id, as a text or a number, or null for nobody. Leaving it out is a fault. */
export function UserField(): PropertyDecorator {
  const isId = (value: unknown): boolean =>
    ['string', 'number'].includes(typeof value) && isSerial(String(value));
  return applyDecorators(
    declared({ nullable: true }),
    ApiProperty({ type: String, nullable: true }),
    ValidateBy(
      { name: 'isUser', validator: { validate: (value) => value === null || isId(value) } },
      { message: "Must be a user's id, or null for nobody." },
    ),
  );
}

/** Any JSON value, or none. */
export function AnyField(): PropertyDecorator {
  return field({ optional: true }, { oneOf: [{}] }, [], { roomy: true });
}

export function NestedField(nested: DtoClass, options: Presence = {}): PropertyDecorator {
  return field(options, { type: nested }, [IsObject({ message: 'Must be an object.' })], {
    nested,
    object: true,
  });
}

/** The items of a bulk change. */
export function ListField(nested: DtoClass): PropertyDecorator {
  const rules = [
    IsArray({ message: 'Must be a list.' }),
    ArrayMinSize(1, { message: 'Must hold at least one item.' }),
    ArrayMaxSize(MAX_BULK_ITEMS, { message: `One change may hold at most ${String(MAX_BULK_ITEMS)} items.` }),
  ];
  return field({}, { type: [nested] }, rules, { nested, list: true, roomy: true });
}

/** Refuses unknown keys, where ignoring a mistyped one would do harm. */
export function Closed(): ClassDecorator {
  return (dto) => void closedDtos.add(dto);
}

/** Whether it has only short texts, numbers and flags. */
export function isSmallDto(dto: DtoClass): boolean {
  return [...fieldsOf(dto).values()].every(({ roomy, nested }) => !roomy && (!nested || isSmallDto(nested)));
}

/** R writes an empty object as an empty list. */
export function orEmptyObject<T>(value: T): T | Record<string, never> {
  return Array.isArray(value) && value.length === 0 ? {} : value;
}

export function parseDto<T extends object>(dto: DtoClass<T>, input: unknown, path = ''): T {
  const errors: FieldError[] = [];
  const parsed = build(dto, input, path, errors);
  if (errors.length > 0) throw Invalid.fields(errors);
  return parsed;
}

// class-transformer would copy free-form values, and trips over keys such as "constructor" in them.
function build<T extends object>(dto: DtoClass<T>, given: unknown, path: string, errors: FieldError[]): T {
  const input = orEmptyObject(given);
  const instance = new dto() as T & Record<string, unknown>;
  const values: Record<string, unknown> = instance;
  if (!isObject(input)) {
    errors.push({ field: path, messages: [path ? 'Must be an object.' : 'The body must be a JSON object.'] });
    return instance;
  }
  const at = (key: string): string => (path ? `${path}.${key}` : key);
  const fields = fieldsOf(dto);
  for (const [key, { nullable, object }] of fields) {
    const value = object ? orEmptyObject(input[key]) : input[key];
    values[key] = nullable ? value : (value ?? undefined);
  }
  const faults = validateSync(instance, { stopAtFirstError: true });
  for (const { property, constraints = {} } of faults) {
    errors.push({ field: at(property), messages: Object.values(constraints) });
  }
  for (const [key, { nested, list }] of fields) {
    if (!nested || values[key] === undefined || faults.some((fault) => fault.property === key)) continue;
    values[key] = list
      ? (values[key] as unknown[]).map((item, index) =>
          build(nested, item, at(`${key}.${String(index)}`), errors),
        )
      : build(nested, values[key], at(key), errors);
  }
  const unknown = closedDtos.has(dto) ? Object.keys(input).find((key) => !fields.has(key)) : undefined;
  if (unknown !== undefined) {
    errors.push({ field: at(unknown), messages: [`Unknown key. Use: ${[...fields.keys()].join(', ')}.`] });
  }
  return instance;
}

function fieldsOf(dto: unknown): Map<string, FieldSpec> {
  if (dto === null) return new Map();
  return new Map([...fieldsOf(Object.getPrototypeOf(dto)), ...(specs.get(dto) ?? [])]);
}
