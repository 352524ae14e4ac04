import { presentShare } from '../jobs/share.js';
import { Turns } from './turns.js';
import { Visit } from './visit.js';

/** Lets a few pieces of slow work go at once, and one for each caller, so that the callers take turns. */
export class Rotation {
  private readonly ofCaller = new Turns(1);
  private readonly ofAll: Turns;

  constructor(atOnce: number) {
    this.ofAll = new Turns(atOnce);
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    const endCallersTurn = await this.ofCaller.take(Visit.current?.caller ?? presentShare().userId);
    const endTurn = await this.ofAll.take('');
    try {
      return await work();
    } finally {
      endTurn();
      endCallersTurn();
    }
  }
}
