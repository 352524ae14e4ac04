import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [SECONDS, HEAP_MEGABYTES, OUTPUT_BYTES] = [10, 256, 4 * 1024 * 1024];
const TOO_MUCH = `The file is too large or too intricate: reading it may take ${String(SECONDS)} seconds and give 4 MiB of JSON.`;

/** A rule file from a stranger, as JSON text. Some YAML takes minutes to parse, so a process of its own does that. */
export function parseApart(text: string): Promise<{ json: string } | { fault: string }> {
  const manifest = createRequire(import.meta.url).resolve('imprimatur/package.json');
  const program = join(manifest, '../dist/libs/sources/src/rule-file/parse-process.js');
  const limits = {
    env: {},
    timeout: SECONDS * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: OUTPUT_BYTES,
  } as const;
  return new Promise((resolve, reject) => {
    const child = execFile(
      process.execPath,
      [`--max-old-space-size=${String(HEAP_MEGABYTES)}`, program],
      limits,
      (error, output) => {
        if (!error) resolve({ json: output });
        else if (error.code === 2) resolve({ fault: output.slice(0, 1000) });
        else if (error.signal ?? (error.code === 134 || error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER'))
          resolve({ fault: TOO_MUCH });
        else reject(new Error('The process that reads a policy failed.', { cause: error }));
      },
    );
    // A process that has ended takes no more, and its end says why.
    child.stdin?.on('error', () => undefined).end(text);
  });
}
