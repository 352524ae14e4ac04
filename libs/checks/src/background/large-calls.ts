import { presentShare } from '#kernel';
import { Budget, type JsonObject, OverBudget, spendOnAllOf } from '#rules';

// About 1,500 creators, or 3 MB of text.
const STEPS_OF_SMALL = 200_000;

export function isLarge(document: JsonObject): boolean {
  try {
    new Budget(STEPS_OF_SMALL).payFor(() => {
      spendOnAllOf(document);
    });
    return false;
  } catch (error) {
    if (error instanceof OverBudget) return true;
    throw error;
  }
}

/** A call holds its record until the service answers, so of the calls that one user has caused only one is large at a time. */
export class LargeCalls {
  private readonly users = new Set<string>();

  get isBusy(): boolean {
    return this.users.has(presentShare().userId);
  }

  /** Call the result when the call has ended. */
  begin(): () => void {
    const { userId } = presentShare();
    this.users.add(userId);
    return () => this.users.delete(userId);
  }
}
