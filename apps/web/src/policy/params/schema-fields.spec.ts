import { canShow, parametersOf } from './schema-fields';

const parameter = (schema) => parametersOf({ type: 'object', properties: { min_size: schema } })[0];

test.each([
  [{ type: ['string', 'object'] }, 'text', 'a', { en: 'a' }],
  [{ type: 'integer' }, 'number', 2, '2'],
  [{ type: 'boolean' }, 'choice', false, null],
  [{ enum: [1, 'two'] }, 'choice', 1, '1'],
  [{ type: 'array', items: { type: 'string' } }, 'texts', ['a'], [1]],
  [{ type: 'array', items: { enum: ['a'] } }, 'choices', ['a'], ['b']],
])('%j gets the input "%s", which leaves other values to the JSON view', (schema, control, shown, other) => {
  const found = parameter(schema);
  expect(found).toMatchObject({ control, label: 'Min size' });
  expect([canShow(found, shown), canShow(found, other)]).toEqual([true, false]);
});

test.each([{ type: 'object' }, { type: 'array', items: { type: 'object' } }, { anyOf: [] }, true])(
  'a parameter of %j is left to the JSON view',
  (schema) => expect(parameter(schema).control).toBe('json'),
);

test.each([{ type: 'object' }, { properties: {}, oneOf: [] }, { properties: {}, additionalProperties: {} }])(
  'no form is made from %j',
  (schema) => expect(parametersOf(schema)).toBeUndefined(),
);
