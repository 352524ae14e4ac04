/** Who waived, when and why. */
export interface Grant {
  reason: string;
  user: { id: string; name: string };
  created: string;
}

/** Why some or all of a run's findings do not count against it. */
export interface Excuse {
  /** Nothing of the run blocks. */
  complete: boolean;
  /** Its warnings are forgiven too. */
  spotless: boolean;
  /** The indexes of the forgiven diagnostics. */
  diagnostics: number[];
  /** The newest of the waivers that have a part in it. */
  waiver: Grant | null;
}
