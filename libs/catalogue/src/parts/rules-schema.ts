import {
  COMMANDS,
  COMPARISON_OPERATORS,
  LIST_OPERATORS,
  LOGICAL_OPERATORS,
  MAX_RULES,
  SEVERITIES,
  SEVERITY_SYNONYMS,
} from '#rules';
import { textSchema } from './params.js';

const expression = { $ref: '#/definitions/expression' };
const path = {
  title: 'Path',
  description: 'Keys and list indexes, separated by dots.',
  type: 'string',
  minLength: 1,
};

function variant(type: string, title: string, required: string[], properties: object): object {
  return {
    title,
    type: 'object',
    required: ['type', ...required],
    properties: { type: { const: type }, ...properties },
  };
}

const operator = (choices: readonly string[]): object => ({ title: 'Operator', enum: choices });

const rule = {
  title: 'Rule',
  type: 'object',
  required: ['id'],
  properties: {
    id: { title: 'Id', description: 'Unique within the config.', type: 'string', minLength: 1 },
    title: textSchema('Title', 'A short name.'),
    message: textSchema('Message', 'Tells the submitter what to do.'),
    description: textSchema('Description', 'Says more, and may hold links.'),
    level: {
      title: 'Level',
      description: 'Only an error blocks.',
      enum: [...SEVERITIES, ...SEVERITY_SYNONYMS.keys()],
      default: 'info',
    },
    condition: {
      title: 'Condition',
      description: 'The rule is skipped unless this passes.',
      allOf: [expression],
    },
    checks: { title: 'Checks', description: 'All of these must pass.', type: 'array', items: expression },
    error_path: {
      title: 'Field',
      description: 'Where a form shows the finding; by default the path of the failing check.',
      type: ['string', 'array'],
      items: path,
    },
    fix: {
      title: 'Suggested fix',
      type: 'object',
      required: ['command', 'arguments'],
      properties: {
        title: textSchema('Title', 'Names the fix for the submitter.'),
        command: { title: 'Command', enum: COMMANDS },
        arguments: {
          title: 'Arguments',
          description: 'A path, then the value to set, the values to choose from, or the item to append.',
          type: 'array',
          items: [path, {}],
          minItems: 2,
          maxItems: 2,
        },
      },
    },
  },
};

export const RULES_SCHEMA = {
  type: 'object',
  required: ['rules'],
  properties: {
    id: { title: 'Id', description: 'Names the rule set.', type: 'string' },
    title: textSchema('Title', 'A short name for the rule set.'),
    description: textSchema('Description', 'What the rule set is for.'),
    rules: {
      title: 'Rules',
      description: 'Each is judged by itself.',
      type: 'array',
      maxItems: MAX_RULES,
      items: rule,
    },
  },
  definitions: {
    expression: {
      oneOf: [
        variant('field', 'The field exists', ['path'], { path }),
        variant('comparison', 'Comparison', ['left', 'operator', 'right'], {
          left: expression,
          operator: operator(COMPARISON_OPERATORS),
          right: { title: 'Value', description: 'A literal.' },
        }),
        variant('logical', 'And, or, not', ['operator', 'expressions'], {
          operator: operator(LOGICAL_OPERATORS),
          expressions: { title: 'Expressions', type: 'array', items: expression },
        }),
        variant('list', 'Items of a list', ['operator', 'path'], {
          operator: operator(LIST_OPERATORS),
          path,
          predicate: {
            title: 'Predicate',
            description: 'Tried on each item; its paths start at the item.',
            anyOf: [expression, { type: 'object', maxProperties: 0 }],
          },
        }),
      ],
    },
  },
};
