import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';

export interface Member {
  key: string;
  size: number;
  modified: Date;
  open: () => Promise<Readable>;
}

/** An uncompressed zip, which is made as it is read and opens one file at a time. */
export function zipOf(members: readonly Member[]): { content: Readable; size: number } {
  const zip = new ZipFile();
  const content = zip.outputStream as Readable;
  const names = new Set(members.flatMap(({ key }) => foldersOf(safeName(key).toLowerCase())));
  let reading: Readable | undefined;
  const fail = (error: unknown): void => void content.destroy(error as Error);
  for (const { key, size, modified, open } of members) {
    zip.addReadStreamLazy(freeName(key, names), { size, mtime: modified, compress: false }, (begin) => {
      open().then((bytes) => {
        reading = bytes.on('error', fail);
        if (content.destroyed) bytes.destroy();
        else begin(null, bytes);
      }, fail);
    });
  }
  zip.on('error', fail);
  content.on('close', () => reading?.destroy());
  let size = -1;
  // It is told at once, since every member's size is known.
  zip.end(undefined, (total = -1) => {
    size = total;
  });
  return { content, size };
}

/** A key may be any text. As a member's name it must not lead out of the folder. */
function safeName(key: string): string {
  return key
    .split(/[/\\]/)
    .map((part) => (/^[. ]*$/.test(part) ? '_' : part.replaceAll(':', '_')))
    .join('/');
}

function foldersOf(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
}

/** One that no other member and no folder has, in any letter case. */
function freeName(key: string, taken: Set<string>): string {
  const safe = safeName(key);
  let name = safe;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++)
    name = safe.replace(/(\.[^./]*)?$/, ` (${String(copy)})$1`);
  taken.add(name.toLowerCase());
  return name;
}
