import { setImmediate as nextTurn } from 'node:timers/promises';
import { heavyWork } from '#kernel';
import { Budget, OverBudget } from '#rules';

// A few milliseconds' worth.
const LIGHT_STEPS = 200_000;

/** For work on many records. A save needs a turn for each of its statements. */
export const SHORT_TURN_MS = 1;

/** Spreads much evaluation over time, so that the process answers requests in between. */
export class Pace {
  private turnEnds: number;

  constructor(private readonly turnMs: number) {
    this.turnEnds = performance.now() + turnMs;
  }

  /** Nearly all work is light, and is done at once. What turns out not to be is begun again in its turn, so it must have no effects. */
  async within<T>(budget: Budget, work: () => T): Promise<T> {
    if (performance.now() > this.turnEnds) {
      await nextTurn();
      this.turnEnds = performance.now() + this.turnMs;
    }
    if (budget.left <= LIGHT_STEPS) return budget.payFor(work);
    const trial = new Budget(LIGHT_STEPS);
    try {
      return trial.payFor(work);
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      trial.left = LIGHT_STEPS;
    } finally {
      budget.left -= LIGHT_STEPS - trial.left;
    }
    return heavyWork(() => budget.payFor(work));
  }

  /** The same, with running out of steps told like a crash. */
  async tryWithin<T>(budget: Budget, work: () => T): Promise<T | { crash: string }> {
    try {
      return await this.within(budget, work);
    } catch (error) {
      if (error instanceof OverBudget) return { crash: error.message };
      throw error;
    }
  }
}
