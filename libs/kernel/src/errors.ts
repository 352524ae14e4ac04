export interface FieldError {
  field: string;
  messages: string[];
  code?: string;
}

/** A failure that is the caller's to mend. Its message is shown to them. */
export class ClientError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors: FieldError[] = [],
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export class Invalid extends ClientError {
  constructor(message: string, errors: FieldError[] = []) {
    super(400, message, errors);
  }

  static field(field: string, message: string): Invalid {
    return new Invalid(message, [{ field, messages: [message] }]);
  }

  static fields(errors: FieldError[]): Invalid {
    return new Invalid(listProblems(errors), errors);
  }
}

/** A gate's answer: the content is not fit to pass. */
export class Refused extends Invalid {
  /** Whether nothing but unfinished work stands in the way. */
  get onlyForNow(): boolean {
    return this.errors.every(({ code }) => code === 'pending');
  }
}

export class Unauthenticated extends ClientError {
  constructor(message = 'Sign in, or send a valid token as "Authorization: Bearer TOKEN".') {
    super(401, message, [], { 'www-authenticate': 'Bearer' });
  }
}

export class Forbidden extends ClientError {
  constructor(message: string) {
    super(403, message);
  }
}

export class NotFound extends ClientError {
  constructor(message: string) {
    super(404, message);
  }
}

export class Conflict extends ClientError {
  constructor(message: string) {
    super(409, message);
  }
}

export class Gone extends ClientError {
  constructor(
    message: string,
    readonly tombstone: object,
  ) {
    // A browser would otherwise remember it for good, and so after a restore.
    super(410, message, [], { 'cache-control': 'no-store' });
  }
}

export class TooLarge extends ClientError {
  constructor(message: string) {
    super(413, message);
  }
}

export class Unavailable extends ClientError {
  constructor(message: string) {
    super(503, message, [], { 'retry-after': '2' });
  }
}

export class NoRoom extends ClientError {
  constructor(message: string) {
    super(507, message);
  }
}

const PROBLEMS_IN_MESSAGE = 3;

/** The first few problems in words, for clients that show only `message`. */
export function listProblems(errors: readonly FieldError[]): string {
  const shown = errors
    .slice(0, PROBLEMS_IN_MESSAGE)
    .map(({ field, messages }) => (field ? `${field}: ` : '') + messages.join(' '));
  const rest = errors.length - shown.length;
  return [...shown, ...(rest > 0 ? [`(and ${String(rest)} more)`] : [])].join(' ');
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}
