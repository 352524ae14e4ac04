import { availableParallelism } from 'node:os';
import type { ByteSource } from '../bytes/source.js';
import { LIMITS } from '../limits.js';
import type { Glance, Needs } from '../needs.js';
import { type Bounds, Inspector } from './inspector.js';

const IDLE_MS = 30_000;
const MOST_PROCESSES = 8;

export type Content = ByteSource | { path: string; size: number };

/** Inspects files in processes of their own, started as they are needed, so that a bad file costs only its own facts. */
export class Inspectors {
  private readonly idle = new Map<Inspector, NodeJS.Timeout>();
  private readonly busy = new Set<Inspector>();
  private readonly waiting: (() => void)[] = [];
  private free: number;

  constructor(
    readonly processes: number,
    private readonly bounds: Bounds = LIMITS,
  ) {
    this.free = processes;
  }

  /** One for each core, for a program that does nothing else. */
  static ofMachine(): Inspectors {
    return new Inspectors(Math.min(availableParallelism(), MOST_PROCESSES));
  }

  /** Starts a process now, which is ready by the time that the caller is. */
  warmUp(): this {
    this.putBack(new Inspector(this.bounds));
    return this;
  }

  /** Rejects if the bytes cannot be had. */
  async inspect(
    name: string,
    bytes: Content,
    needs: Needs | 'glance',
    signal?: AbortSignal,
  ): Promise<Glance> {
    if (--this.free < 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
    let inspector: Inspector | undefined;
    try {
      signal?.throwIfAborted();
      this.busy.add((inspector = this.take()));
      const task = { name, size: bytes.size, needs };
      return await ('path' in bytes
        ? inspector.inspect({ ...task, path: bytes.path }, undefined, signal)
        : inspector.inspect(task, bytes, signal));
    } finally {
      if (inspector) this.putBack(inspector);
      this.free += 1;
      this.waiting.shift()?.();
    }
  }

  close(): void {
    for (const inspector of [...this.busy, ...this.idle.keys()]) {
      this.wake(inspector);
      inspector.end();
    }
  }

  private take(): Inspector {
    for (const inspector of this.idle.keys()) {
      this.wake(inspector);
      if (inspector.isAlive) return inspector;
    }
    return new Inspector(this.bounds);
  }

  private putBack(inspector: Inspector): void {
    this.busy.delete(inspector);
    if (!inspector.isAlive) return;
    const retire = (): void => {
      this.wake(inspector);
      inspector.end();
    };
    this.idle.set(inspector, setTimeout(retire, IDLE_MS));
  }

  private wake(inspector: Inspector): void {
    clearTimeout(this.idle.get(inspector));
    this.idle.delete(inspector);
  }
}
