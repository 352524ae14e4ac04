import type { FileFacts } from '#plugin';

/** What is read beyond a file's type, an archive's listing and READMEs. Leaving one out saves reading bytes. */
export interface Needs {
  /** Tables, and personal data. */
  tables: boolean;
  /** Whether JSON, XML and workbooks are well-formed. */
  syntax: boolean;
}

export const EVERYTHING: Needs = { tables: true, syntax: true };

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
