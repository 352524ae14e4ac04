const MIB = 1024 * 1024;

/** For one file, with all that is in it. */
export const LIMITS = {
  bytes: 2048 * MIB,
  /** What is unpacked may be this many times the file's size, and at least `leastUnpacked`. */
  expansion: 200,
  leastUnpacked: 64 * MIB,
  members: 50_000,
  tables: 2000,
  /** Of JSON, of a workbook's strings, and of a workbook inside an archive. These are held whole. */
  heldBytes: 64 * MIB,
  rowLength: 8 * MIB,
  labels: 1000,
  readmeLength: 200_000,
  /** Characters that are kept as facts. */
  kept: { names: 3_000_000, labels: 1_000_000, readmes: 1_000_000 },
  seconds: 600,
  heapMegabytes: 384,
};

/** The length of the JSON of the facts that one check is given on one record. */
const RECORD_WEIGHT = 8_000_000;

export const TOO_MUCH_TOGETHER = "the record's files hold more members and columns than are checked together";

/** Of files and the weights of their facts, those that a check is given: the lightest first. */
export function withinRecordLimit(weights: readonly (readonly [string, number])[]): Set<string> {
  let total = 0;
  const lightestFirst = weights.toSorted(([a, x], [b, y]) => x - y || (a < b ? -1 : 1));
  return new Set(
    lightestFirst.filter(([, weight]) => (total += weight) <= RECORD_WEIGHT).map(([key]) => key),
  );
}

/** Not that of `rules`, whose loading would double the time that an inspector takes to start. */
export function figure(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function mebibytes(bytes: number): string {
  return `${figure(bytes / MIB)} MiB`;
}

/** Its message completes "it was not read, because". */
export class NotRead extends Error {}

/** Nothing more of the file can be read. */
export class Exhausted extends NotRead {}

/** An archive's bytes are not what its format demands. The message completes "it is damaged:". */
export class Damaged extends Error {}
