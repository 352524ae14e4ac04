// The program that `Inspectors` starts. It inspects one file at a time.
import { type Bytes, fileSource, SourceFailure } from '../bytes/source.js';
import { glance, inspect } from '../inspect.js';
import type { FromInspector, Task, ToInspector } from './messages.js';

const awaited = new Map<number, (chunk?: Uint8Array) => void>();
let streams = 0;

function send(message: FromInspector): void {
  process.send?.(message);
}

async function* askedFor(start: number, end: number): Bytes {
  const id = ++streams;
  try {
    for (;;) {
      const chunk = await new Promise<Uint8Array | undefined>((resolve) => {
        awaited.set(id, resolve);
        send({ pull: id, start, end });
      });
      if (!chunk) return;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  } finally {
    awaited.delete(id);
    send({ close: id });
  }
}

async function perform({ name, size, path, needs }: Task): Promise<FromInspector> {
  try {
    const source = path === undefined ? { size, stream: askedFor } : fileSource(path, size);
    return { facts: await (needs === 'glance' ? glance(name, source) : inspect(name, source, needs)) };
  } catch (error) {
    if (error instanceof SourceFailure) return { failure: error.message };
    // Its message might quote the file.
    return {
      facts: { unread: `reading it ended in an error (${error instanceof Error ? error.name : 'unknown'})` },
    };
  }
}

process.on('message', (message: ToInspector) => {
  if ('task' in message) void perform(message.task).then(send);
  else awaited.get(message.stream)?.(message.chunk);
});
process.on('disconnect', () => process.exit());
