/** Trying again will not help until the user has changed something. */
export class WrongSetUp extends Error {}

/** A call for one request failed. The message is fit to be printed. */
export class CallFailed extends Error {
  constructor(
    message: string,
    /** Absent if the server gave no answer. */
    readonly status: number | undefined,
    readonly isOutage: boolean,
  ) {
    super(message);
  }
}
