import sql, { raw, type Sql } from 'sql-template-tag';
import { isUuid } from '../ids.js';
import { allOf, type Field } from './conditions.js';
import { refusal } from './query.js';
import { limitsOf, notADate, numberOf, type Span, spanOf, spanOfRange } from './spans.js';
import { keywordOf } from './words.js';

// Fields whose value is a column, or an expression over columns.

/** Text in lower case, which is compared whole. */
export function keywordField(column: Sql): Field {
  return (test, name) => {
    if (test.op === 'exists') return sql`${column} IS NOT NULL`;
    if (test.op === 'range') throw noRange(name);
    const value = keywordOf(test.text);
    return test.isPrefix ? sql`starts_with(${column}, ${value})` : sql`${column} = ${value}`;
  };
}

export function uuidField(column: Sql): Field {
  return (test, name) =>
    test.op === 'term' && isUuid(test.text)
      ? sql`${column} = ${test.text}`
      : keywordField(sql`${column}::text`)(test, name);
}

export function numberField(column: Sql): Field {
  return (test, name) => {
    if (test.op === 'exists') return sql`${column} IS NOT NULL`;
    const value = test.op === 'term' && !test.isPrefix ? numberOf(test.text) : undefined;
    const limits = test.op === 'range' ? limitsOf(test) : value !== undefined && [['=', value] as const];
    if (!limits) throw refusal(`"${name}" takes a number, or a range of numbers.`);
    return allOf([
      sql`${column} IS NOT NULL`,
      ...limits.map(([sign, limit]) => {
        // Only a whole number is looked up in the column's index.
        const type = raw(Number.isSafeInteger(limit) ? 'bigint' : 'numeric');
        return sql`${column} ${raw(sign)} ${limit}::${type}`;
      }),
    ]);
  };
}

export function flagField(condition: Sql): Field {
  return (test, name) => {
    if (test.op === 'exists') return sql`true`;
    const value = test.op === 'term' && !test.isPrefix && test.text.toLowerCase();
    if (value !== 'true' && value !== 'false') throw refusal(`"${name}" takes true or false.`);
    return value === 'true' ? sql`(${condition})` : sql`((${condition}) IS NOT TRUE)`;
  };
}

/** `within` tests for a value in a span that is not empty. */
export function dateField(column: Sql, within = momentWithin(column)): Field {
  return (test, name) => {
    if (test.op === 'exists') return sql`${column} IS NOT NULL`;
    const span = test.op === 'range' ? spanOfRange(test) : spanOf(test.text.replace(/-$/, ''));
    if (!span) throw notADate(name);
    return span.from < span.to ? within(span) : sql`false`;
  };
}

/** Where `isReadable` does not hold, it is as if the field were not there. */
export function guarded(isReadable: Sql, field: Field): Field {
  return async (test, name) => sql`(${isReadable} AND ${await field(test, name)})`;
}

export function noRange(name: string): Error {
  return refusal(`"${name}" cannot be searched by a range, which is for dates and numbers.`);
}

function momentWithin(column: Sql): (span: Span) => Sql {
  const moment = (ms: number): Sql => sql`to_timestamp(${ms}::float8 / 1000)`;
  return ({ from, to }) => sql`(${column} >= ${moment(from)} AND ${column} < ${moment(to)})`;
}
