import { typesOf } from '#interchange';
import type { JsonObject } from '#rules';

export interface StoredBytes {
  /** Names the bytes on disk; versions of one record may share them. Null if an import only listed them. */
  id: string | null;
  size: number;
  checksum: string;
  /** Anyone can make two files with one MD5. Imports and the uploads of format 1 lack this. */
  sha256?: string;
}

/** Of a file that arrives in parts, until it is committed. */
export interface Parts {
  count: number;
  /** Of each but the last. */
  size: number;
  /** By number, from 1: the id of its bytes. */
  received: Record<string, string>;
}

export interface FileEntry {
  key: string;
  committed: boolean;
  bytes: StoredBytes | null;
  /** What the client announced, to be compared on commit. */
  expected: { size?: number; checksum?: string };
  parts?: Parts;
  metadata: JsonObject | null;
  created: string;
  updated: string;
}

/** A committed file as a record lists it under `files.entries`. */
export function describeFile({ key, bytes, metadata }: FileEntry): JsonObject {
  return {
    id: bytes?.id ?? null,
    key,
    ...typesOf(key),
    size: bytes?.size ?? 0,
    checksum: bytes?.checksum ?? null,
    metadata,
  };
}
