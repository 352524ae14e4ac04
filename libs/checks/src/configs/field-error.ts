import type { FieldError } from '#kernel';
import type { Problem } from '#rules';

/** A config's fault or warning, as the API states it. */
export function fieldErrorOf({ path, message }: Problem): FieldError {
  return { field: path, messages: [message] };
}
