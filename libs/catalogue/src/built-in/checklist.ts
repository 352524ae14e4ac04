import { quote, type Review } from '#rules';
import type { Check, Checklist } from '../check.js';

type Params = Pick<Checklist, 'items'> & { title?: string };

export const checklist: Check<Params> = {
  id: 'checklist',
  name: 'Checklist',
  description: 'Curators tick off what only a person can judge. It holds the entry into the community only.',
  targets: ['record'],
  schema: {
    type: 'object',
    additionalProperties: false,
    required: ['items'],
    properties: {
      title: {
        title: 'Title',
        description: 'The name under which it is shown.',
        type: 'string',
        pattern: '\\S',
        maxLength: 200,
      },
      items: {
        title: 'Items',
        description: 'A list of what is to be confirmed, each with an "id" and a "text".',
        type: 'array',
        minItems: 1,
        maxItems: 100,
        items: {
          type: 'object',
          additionalProperties: false,
          required: ['id', 'text'],
          properties: {
            id: {
              description: 'A text of at most 100 characters.',
              type: 'string',
              pattern: '\\S',
              maxLength: 100,
            },
            text: {
              description: 'A text of at most 500 characters.',
              type: 'string',
              pattern: '\\S',
              maxLength: 500,
            },
          },
        },
      },
    },
  },

  review({ params, severity }): Review {
    const ids = (params as unknown as Params).items.map(({ id }) => id);
    const faults = ids.flatMap((id, index) =>
      ids.indexOf(id) < index
        ? { path: `params.items.${String(index)}.id`, message: `Another item has the id ${quote(id)}.` }
        : [],
    );
    const lax = {
      path: 'severity',
      message: 'A curator can accept without these ticks: only "error" blocks.',
    };
    return { faults, warnings: severity === 'error' ? [] : [lax] };
  },

  inWords: ({ items }) =>
    `A curator confirms: ${items.map(({ text }) => text.trim().replace(/\.$/, '')).join('; ')}.`,

  compile({ items, title }, severity): Checklist {
    return { title, reads: [], required: severity === 'error', logicOf: () => items, items };
  },
};
