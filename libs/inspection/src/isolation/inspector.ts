import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import type { FileFacts } from '#plugin';
import type { ByteSource } from '../bytes/source.js';
import { figure } from '../limits.js';
import type { FromInspector, Task, ToInspector } from './messages.js';

export interface Bounds {
  seconds: number;
  heapMegabytes: number;
}

interface Job {
  source: ByteSource | undefined;
  streams: Map<number, AsyncIterator<Buffer>>;
  resolve: (facts: FileFacts) => void;
  reject: (error: Error) => void;
}

/** One process that reads files. A thread would not do: one that runs out of memory can take its process with it. */
export class Inspector {
  isAlive = true;
  private readonly child: ChildProcess;
  private job: Job | undefined;

  constructor(private readonly bounds: Bounds) {
    const manifest = createRequire(import.meta.url).resolve('imprimatur/package.json');
    this.child = fork(join(manifest, '../dist/libs/inspection/src/isolation/inspector-process.js'), {
      // It has no use for the server's secrets.
      env: {},
      // A table's cells die young. A smaller nursery is swept too often, and a larger one leaves the processor's cache.
      execArgv: [
        `--max-old-space-size=${String(bounds.heapMegabytes)}`,
        '--min-semi-space-size=8',
        '--max-semi-space-size=8',
      ],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    this.child.on('exit', this.exited.bind(this)).on('error', this.fail.bind(this));
    this.child.on('message', (message: FromInspector) => {
      const { job } = this;
      if (!job) return;
      this.hear(message, job).catch((error: unknown) => {
        if (job === this.job) this.fail(error as Error);
      });
    });
    // It gives way to requests that people are waiting for.
    if (this.child.pid) setPriority(this.child.pid, Math.min(getPriority() + 5, 19));
  }

  /** A file that is too much for the process gets facts that say so. It rejects only where the file is not to blame. */
  async inspect(task: Task, source: ByteSource | undefined, signal?: AbortSignal): Promise<FileFacts> {
    const { seconds } = this.bounds;
    const abort = (): void => {
      this.fail(signal?.reason as Error);
    };
    const timer = setTimeout(() => {
      this.job?.resolve({ unread: `reading it takes more than ${figure(seconds)} seconds` });
      this.end();
    }, seconds * 1000);
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise<FileFacts>((resolve, reject) => {
        this.job = { source, streams: new Map(), resolve, reject };
        this.send({ task });
      });
    } finally {
      this.job = undefined;
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  end(): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.child.kill('SIGKILL');
  }

  private async hear(message: FromInspector, { source, streams, resolve, reject }: Job): Promise<void> {
    if ('facts' in message) resolve(message.facts);
    else if ('failure' in message) reject(new Error(message.failure));
    else if ('close' in message) await streams.get(message.close)?.return?.();
    else if (source) {
      const { pull, start, end } = message;
      const chunks = streams.get(pull) ?? source.stream(start, end)[Symbol.asyncIterator]();
      streams.set(pull, chunks);
      const next = await chunks.next();
      this.send({ stream: pull, chunk: next.done ? undefined : next.value });
    }
  }

  private exited(code: number | null, signal: string | null): void {
    // How Node ends when its heap is full.
    if (code === 134 || signal === 'SIGABRT' || signal === 'SIGTRAP')
      this.job?.resolve({
        unread: `reading it takes more than ${figure(this.bounds.heapMegabytes)} MB of memory`,
      });
    this.fail(new Error(`the process that read it ended with ${String(signal ?? code)}`));
  }

  private send(message: ToInspector): void {
    // A message is lost only when the process has ended, and `exited` says why.
    this.child.send(message, () => undefined);
  }

  private fail(error: Error): void {
    this.job?.reject(error);
    this.end();
  }
}
