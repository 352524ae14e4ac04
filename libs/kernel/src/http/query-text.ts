import { ApiQuery } from '@nestjs/swagger';
import { Invalid } from '../errors.js';
import { fromRequest } from './parameters.js';

/** One optional value of the query string. An empty one counts as none. */
export function QueryText(name: string): ParameterDecorator {
  return fromRequest(
    ({ query }) => {
      const value = (query as Record<string, string | string[] | undefined>)[name];
      if (Array.isArray(value)) throw Invalid.field(name, `Give ${name} only once.`);
      return value === '' ? undefined : value;
    },
    ApiQuery({ name, required: false, type: String }),
  );
}
