import { createRequire } from 'node:module';
import type MimeDatabase from 'mime-db';

let typeByExtension: Map<string, string> | undefined;

/** When it is first needed, so that a command that never needs it starts sooner. */
function loadTypes(): Map<string, string> {
  return new Map(
    Object.entries(createRequire(import.meta.url)('mime-db') as typeof MimeDatabase)
      // Later entries win, and registered types should.
      .sort(([, a], [, b]) => Number(a.source === 'iana') - Number(b.source === 'iana'))
      .flatMap(([type, { extensions = [] }]) => extensions.map((extension) => [extension, type])),
  );
}

/** What an entry of `files.entries` says of a file's kind. */
export function typesOf(key: string): { ext: string; mimetype: string } {
  const ext = /\.([^./]+)$/.exec(key)?.[1]?.toLowerCase() ?? '';
  return { ext, mimetype: (typeByExtension ??= loadTypes()).get(ext) ?? 'application/octet-stream' };
}
