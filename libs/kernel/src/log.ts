import { AsyncLocalStorage } from 'node:async_hooks';
import { type Logger, pino } from 'pino';

const context = new AsyncLocalStorage<object>();

/** JSON lines on standard error. */
export class Log {
  private readonly logger: Logger;

  constructor(level: string) {
    this.logger = pino({ level, mixin: () => ({ ...context.getStore() }) }, process.stderr);
  }

  /** Every line logged during `work` carries `fields`. */
  within<T>(fields: object, work: () => T): T {
    return context.run(fields, work);
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: object = {}): void {
    this.logger.warn(fields, message);
  }

  error(message: string, error: unknown): void {
    // Only the stack: a database error also carries its statement's parameters.
    this.logger.error({ error: error instanceof Error ? error.stack : String(error) }, message);
  }
}
