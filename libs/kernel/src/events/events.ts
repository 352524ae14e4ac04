import { Injectable } from '@nestjs/common';
import { EventEmitter2, OnEvent } from '@nestjs/event-emitter';
import { Refused } from '../errors.js';

type EventClass<E> = new (...args: never[]) => E;
type Handler = (event: object) => unknown;

/** Makes a method a handler of the event. It runs inside the publisher's transaction, and vetoes by throwing. */
export function On<E extends object>(
  event: EventClass<E>,
): <Method extends (event: E) => unknown>(
  target: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void {
  return OnEvent(event.name, { suppressErrors: false });
}

@Injectable()
export class Events {
  constructor(private readonly emitter: EventEmitter2) {}

  /** Awaits each handler in turn: the emitter's own `emitAsync` would let one write after another's veto. */
  async publish<E extends object>(event: E): Promise<E> {
    for (const handler of this.handlersOf(event)) await handler(event);
    return event;
  }

  /** Like `publish`, but hears every handler's refusal before it throws, so that people can fix all at once. */
  async gate<E extends object>(event: E): Promise<E> {
    const refusals: Refused[] = [];
    for (const handler of this.handlersOf(event)) {
      try {
        await handler(event);
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        refusals.push(error);
      }
    }
    if (refusals.length === 0) return event;
    throw new Refused(
      refusals.map((refusal) => refusal.message).join(' '),
      refusals.flatMap((refusal) => refusal.errors),
    );
  }

  private handlersOf(event: object): Handler[] {
    return this.emitter.listeners(event.constructor.name);
  }
}
