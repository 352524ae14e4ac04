import type { ActiveConfig } from '../configs/active-config.js';
import type { Case } from '../subjects/subjects.js';

/** An item of a checklist. It is ticked if it has a `user`. */
export interface ItemState {
  id: string;
  text: string;
  user: { id: string; name: string } | null;
  ticked_at: string | null;
}

/** What runs need of `checklists`, which builds on them. */
export abstract class Ticks {
  /** For each config, its items with the ticks on this content that, as things stand now, count. */
  abstract of(judged: Case, configs: readonly ActiveConfig[]): Promise<(config: ActiveConfig) => ItemState[]>;
}
