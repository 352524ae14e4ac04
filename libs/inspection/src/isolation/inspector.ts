import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import type { FileFacts } from '#plugin';
import { figure } from '#rules';
import type { ByteSource } from '../bytes/source.js';
import type { FromInspector, Task, ToInspector } from './messages.js';

export interface Bounds {
  seconds: number;
  heapMegabytes: number;
}

/** One process that reads files. A thread would not do: one that runs out of memory can take its process with it. */
export class Inspector {
  isAlive = true;
  private readonly child: ChildProcess;

  constructor(private readonly bounds: Bounds) {
    const manifest = createRequire(import.meta.url).resolve('imprimatur/package.json');
    this.child = fork(join(manifest, '../dist/libs/inspection/src/isolation/inspector-process.js'), {
      // It has no use for the server's secrets.
      env: {},
      execArgv: [`--max-old-space-size=${String(bounds.heapMegabytes)}`],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    for (const event of ['exit', 'error']) this.child.on(event, () => (this.isAlive = false));
    // It gives way to requests that people are waiting for.
    if (this.child.pid) setPriority(this.child.pid, Math.min(getPriority() + 5, 19));
  }

  /** A file that is too much for the process gets facts that say so. It rejects only where the file is not to blame. */
  inspect(task: Task, source: ByteSource | undefined, signal?: AbortSignal): Promise<FileFacts> {
    const { child, bounds } = this;
    const streams = new Map<number, AsyncIterator<Buffer>>();
    const settled = new AbortController();
    const listeners: [string, (...given: never[]) => void][] = [];
    let timer: NodeJS.Timeout | undefined;

    return new Promise<FileFacts>((resolve, reject) => {
      const fail = (error: Error): void => {
        if (!settled.signal.aborted) this.end();
        reject(error);
      };
      const send = (message: ToInspector): void => {
        child.send(message, (error) => {
          if (error && this.isAlive) fail(error);
        });
      };
      const answer = async (message: FromInspector): Promise<void> => {
        if ('facts' in message) resolve(message.facts);
        else if ('failure' in message) reject(new Error(message.failure));
        else if ('close' in message) await streams.get(message.close)?.return?.();
        else if (source) {
          const { pull, start, end } = message;
          const chunks = streams.get(pull) ?? source.stream(start, end)[Symbol.asyncIterator]();
          streams.set(pull, chunks);
          const next = await chunks.next();
          send({ stream: pull, chunk: next.done ? undefined : next.value });
        }
      };
      listeners.push(
        ['message', (message: FromInspector) => void answer(message).catch(fail)],
        ['error', fail],
        [
          'exit',
          (code: number | null, cause: string | null) => {
            // How Node ends when its heap is full.
            if (code === 134 || cause === 'SIGABRT' || cause === 'SIGTRAP')
              resolve({ unread: `reading it takes more than ${figure(bounds.heapMegabytes)} MB of memory` });
            else reject(new Error(`the process that read it ended with ${String(cause ?? code)}`));
          },
        ],
      );
      for (const [event, listener] of listeners) child.on(event, listener);
      signal?.addEventListener(
        'abort',
        () => {
          fail(signal.reason as Error);
        },
        { signal: settled.signal },
      );
      timer = setTimeout(() => {
        this.end();
        resolve({ unread: `reading it takes more than ${figure(bounds.seconds)} seconds` });
      }, bounds.seconds * 1000);
      send({ task });
    }).finally(() => {
      settled.abort();
      clearTimeout(timer);
      for (const [event, listener] of listeners) child.off(event, listener);
    });
  }

  end(): void {
    this.isAlive = false;
    this.child.kill('SIGKILL');
  }
}
