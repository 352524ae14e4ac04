import { createHash } from 'node:crypto';

/** The metadata that a record may have or lack. */
export const KEYS = ['description', 'publisher'];

/** All that a file may hold. */
export const BYTES = ['clean', 'odd header', 'odd header too', 'patient names'];

export interface File {
  name: string;
  bytes: string;
}

export interface Fields {
  keys: string[];
  isPublic: boolean;
  hasNotes: boolean;
}

export interface Content extends Fields {
  /** By name. */
  files: File[];
}

export const byName = (files: File[]) => files.toSorted((a, b) => (a.name < b.name ? -1 : 1));

const checksumOf = (bytes: string) => `md5:${createHash('md5').update(bytes).digest('hex')}`;

/** Of a record as the server shows it, to a person or to a check. */
export function contentOf({ metadata = {}, access, files, internal_notes }): Content {
  return {
    keys: KEYS.filter((key) => key in metadata),
    isPublic: access?.record === 'public',
    hasNotes: internal_notes !== undefined,
    files: byName(
      Object.entries(files?.entries ?? {}).map(([name, { checksum }]) => ({
        name,
        bytes: BYTES.find((bytes) => checksumOf(bytes) === checksum),
      })),
    ),
  };
}

export const asChecksSee = (content: Content): Content => ({ ...content, hasNotes: false });

export const isSame = (a: Content, b: Content) => inWords(a) === inWords(b);

export function inWords({ keys, isPublic, hasNotes, files }: Content) {
  const parts = [...keys, ...(hasNotes ? ['notes'] : []), ...files.map((file) => fileInWords(file))];
  return `${isPublic ? 'public' : 'restricted'}, with [${parts.join(', ')}]`;
}

export const fileInWords = ({ name, bytes }: File) => `${JSON.stringify(name)} (${bytes})`;

export const onlyWithdraws = (before: Content | undefined, after: Content) =>
  before?.isPublic === true && !after.isPublic && isSame(before, { ...after, isPublic: true });
