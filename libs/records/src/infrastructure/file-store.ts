import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline, type Readable, Transform } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Conflict, isUuid, Log, NotFound, Settings } from '#kernel';
import type { StoredBytes } from '../domain/file-entry.js';
import { Reserve } from './reserve.js';

const GONE = "The file's content is no longer in the data folder.";

export type UploadedBytes = StoredBytes & { id: string };

export interface FileOnDisk {
  id: string;
  size: number;
  modified: Date;
}

/** Uploaded bytes on disk, under random names: a file's key never becomes a path. */
@Injectable()
export class FileStore {
  private readonly root: string;
  private readonly incoming: string;

  constructor(
    settings: Settings,
    private readonly reserve: Reserve,
    private readonly log: Log,
  ) {
    this.root = join(settings.dataDir, 'files');
    this.incoming = join(this.root, 'incoming');
  }

  /** The bytes get their lasting name only after `announce`, so that none lie there that the database never heard of. */
  async write(
    chunks: AsyncIterable<Buffer>,
    announce: (bytes: UploadedBytes) => Promise<void>,
  ): Promise<UploadedBytes> {
    const id = randomUUID();
    const [partial, path] = [join(this.incoming, id), this.pathOf(id)];
    await makeFolder(this.incoming);
    const file = await open(partial, 'wx', 0o600);
    try {
      const bytes = { id, ...(await this.fill(file, chunks).finally(() => file.close())) };
      await announce(bytes);
      await makeFolder(dirname(path));
      await rename(partial, path);
      // The name must outlast a power cut too, before the database refers to it. Another upload may have just made the folder.
      await Promise.all([dirname(path), this.root].map(syncFolder));
      return bytes;
    } finally {
      await rm(partial, { force: true });
    }
  }

  /** Gives exactly the bytes from `start` to `end`, or fails: a client that was promised more would wait for ever. */
  async read(id: string, size: number, { start, end } = { start: 0, end: size - 1 }): Promise<Readable> {
    // A draft's file may be deleted at any moment.
    const file = await open(this.pathOf(id)).catch(ifMissing);
    if (!file) throw new NotFound(GONE);
    try {
      const found = (await file.stat()).size;
      if (found !== size) throw this.damaged(id, found, size);
    } catch (error) {
      await file.close();
      throw error;
    }
    let sent = 0;
    const counted = new Transform({
      transform: (chunk: Buffer, _, done) => {
        sent += chunk.length;
        done(null, chunk);
      },
      flush: (done) => {
        done(start + sent === end + 1 ? null : this.damaged(id, start + sent, size));
      },
    });
    // Its reader gets any error.
    return pipeline(file.createReadStream({ start, end: Math.max(end, 0) }), counted, () => undefined);
  }

  async *readAll(pieces: readonly { id: string; size: number }[]): AsyncGenerator<Buffer> {
    for (const { id, size } of pieces) yield* (await this.read(id, size)) as AsyncIterable<Buffer>;
  }

  /** For a process that reads the bytes itself. */
  async locate(id: string, size: number): Promise<{ path: string; size: number }> {
    const found = await this.sizeOf(id);
    if (found === undefined) throw new NotFound(GONE);
    if (found !== size) throw this.damaged(id, found, size);
    return { path: this.pathOf(id), size };
  }

  /** Undefined if the bytes are gone. */
  async sizeOf(id: string): Promise<number | undefined> {
    return (await stat(this.pathOf(id)).catch(ifMissing))?.size;
  }

  async remove(id: string): Promise<void> {
    await rm(this.pathOf(id), { force: true });
  }

  /** Removes what a killed process left half uploaded. A recent file may be another process's upload. */
  async removePartial(before: Date): Promise<void> {
    for (const { id, modified } of await filesIn(this.incoming, () => true)) {
      if (modified < before) await rm(join(this.incoming, id), { force: true });
    }
  }

  /** Folder by folder, the files that are named like uploads. */
  async *list(): AsyncGenerator<FileOnDisk[]> {
    for (const prefix of (await readdir(this.root).catch(ifMissing)) ?? []) {
      if (!/^[0-9a-f]{2}$/.test(prefix)) continue;
      yield await filesIn(join(this.root, prefix), (name) => isUuid(name) && name.startsWith(prefix));
    }
  }

  private async fill(file: FileHandle, chunks: AsyncIterable<Buffer>): Promise<Omit<StoredBytes, 'id'>> {
    const [md5, sha256] = [createHash('md5'), createHash('sha256')];
    let size = 0;
    for await (const chunk of chunks) {
      md5.update(chunk);
      sha256.update(chunk);
      size += chunk.length;
      await this.reserve.spend(chunk.length, () => file.writeFile(chunk));
    }
    await file.sync();
    return { size, checksum: `md5:${md5.digest('hex')}`, sha256: sha256.digest('base64url') };
  }

  private damaged(id: string, found: number, size: number): Conflict {
    this.log.warn('a stored file is damaged', { file: this.pathOf(id), found, size });
    return new Conflict(
      `The file's content is damaged: the data folder has ${String(found)} bytes, and ${String(size)} were uploaded.`,
    );
  }

  private pathOf(id: string): string {
    return join(this.root, id.slice(0, 2), id);
  }
}

function ifMissing(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  return undefined;
}

async function filesIn(folder: string, wanted: (name: string) => boolean): Promise<FileOnDisk[]> {
  const files: FileOnDisk[] = [];
  for (const id of ((await readdir(folder).catch(ifMissing)) ?? []).filter(wanted)) {
    const stats = await stat(join(folder, id)).catch(ifMissing);
    if (stats?.isFile()) files.push({ id, size: stats.size, modified: stats.mtime });
  }
  return files;
}

async function makeFolder(path: string): Promise<void> {
  const outermost = await mkdir(path, { recursive: true, mode: 0o700 });
  if (outermost !== undefined) await syncFolder(dirname(outermost));
}

async function syncFolder(path: string): Promise<void> {
  // Windows and some network file systems cannot sync a folder, and do not need to.
  if (process.platform === 'win32') return;
  const folder = await open(path);
  try {
    await folder.sync();
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP'].includes(String((error as NodeJS.ErrnoException).code))) throw error;
  } finally {
    await folder.close();
  }
}
