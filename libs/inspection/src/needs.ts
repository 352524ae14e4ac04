import type { FileFacts } from '#plugin';

/** What is read beyond a file's type, an archive's listing and READMEs. Leaving one out saves reading bytes. */
export interface Needs {
  tables: boolean;
  /** Personal values, in those tables and in plain text. */
  personal?: boolean;
  /** Whether JSON, XML and workbooks are well-formed. */
  syntax: boolean;
}

export const EVERYTHING: Needs = { tables: true, personal: true, syntax: true };

const KINDS = ['tables', 'personal', 'syntax'] as const;

export function covers(had: Needs, wanted: Needs): boolean {
  return KINDS.every((kind) => had[kind] === true || wanted[kind] !== true);
}

export function joined(a: Needs, b: Needs): Needs {
  const either = (kind: keyof Needs): boolean => a[kind] === true || b[kind] === true;
  return { tables: either('tables'), personal: either('personal'), syntax: either('syntax') };
}

/** Raise it when the same file would give other facts, so that those which `curate` has kept are not used. */
export const FACTS_VERSION = 1;

export interface FirstRows {
  /** Of a sheet. */
  name?: string;
  rows: string[][];
  isCut: boolean;
}

/** What a person is shown of a file: a README's text, an archive's listing, or a table's first rows. */
export interface Glance extends FileFacts {
  sheets?: FirstRows[];
}
