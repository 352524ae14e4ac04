export const EXIT = { clean: 0, findings: 1, incomplete: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Its message has several lines, and is printed as it is. */
export class UsageError extends Error {}
