import { Budget, MAX_STEPS } from '#rules';

const STEPS_FOR_ALL = 15 * MAX_STEPS;
const ROOM_FOR_ALL = 16 * 1024 * 1024;
/** The most that one result may weigh. */
export const MAX_ROOM = 2 * 1024 * 1024;

interface Homed {
  communityId: string | null;
}

/** What the configs that judge one record may use. Each community has an equal share, so none can use up another's. */
export class Allowances {
  private readonly shares = new Map<string | null, { budget: Budget; room: number }>();

  constructor(configs: readonly Homed[]) {
    const counts = new Map<string | null, number>();
    for (const { communityId } of configs) counts.set(communityId, (counts.get(communityId) ?? 0) + 1);
    for (const [communityId, count] of counts) {
      this.shares.set(communityId, {
        budget: new Budget(Math.min(MAX_STEPS, Math.floor(STEPS_FOR_ALL / counts.size))),
        room: Math.min(MAX_ROOM, ROOM_FOR_ALL / counts.size / count),
      });
    }
  }

  /** The steps that this config draws on together with the others of its community, and the room for its result. */
  of({ communityId }: Homed): { budget: Budget; room: number } {
    const share = this.shares.get(communityId);
    if (!share) throw new Error('This config has no allowance.');
    return share;
  }
}
