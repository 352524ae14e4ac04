const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** What went wrong, with the causes that `fetch` and `net` hide inside their errors. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const causes: unknown[] = error instanceof AggregateError ? error.errors : [error.cause];
  const details = causes
    .filter((cause) => cause !== undefined)
    .map(describeError)
    .filter((detail) => !error.message.includes(detail));
  return [error.message, ...details].filter(Boolean).join(': ') || error.name;
}

/** Like `describeError`, for a message that already names the file. */
export function describeReadError(error: unknown): string {
  return SYSTEM_ERRORS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''] ?? describeError(error);
}
