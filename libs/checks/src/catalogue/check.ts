import { type CheckResult, type Demand, type JsonObject, type Review, type Severity } from '#rules';

export type TargetType = 'record' | 'community';

/** A config as its author states it, with the defaults filled in and synonyms resolved. */
export interface ConfigSettings {
  check_id: string;
  params: JsonObject;
  severity: Severity;
  order: number;
  enabled: boolean;
  target_type: TargetType;
  enforce_at: 'submit' | 'accept';
  existing_problems: 'block' | 'allow';
}

/** A check bound to the parameters of one config revision. */
export interface CompiledCheck {
  /** Dotted paths. While the values there are unchanged, a result is reused. */
  reads: readonly string[];
  /** Whether it can report an error. */
  required: boolean;
  /** What a rule demands, without its wording: a waiver lapses when this changes. */
  logicOf(ruleId: string): unknown;
  /** The values that its rules insist on, to tell when two communities contradict each other. */
  demands?: readonly Demand[];
  /** Reports every diagnostic; the caller applies the limit. Must cope with any shape of document. */
  run(document: JsonObject): CheckResult;
}

export interface Check<Params = JsonObject> {
  id: string;
  name: string;
  description: string;
  /** JSON Schema of `params`. */
  schema: object;
  targets: readonly TargetType[];
  /** Set where `review` finds every fault by itself, so that the schema serves only forms and editors. */
  reviewsAllParams?: true;
  /** Faults and warnings that the schema cannot express, once it is met. Paths start at the config. */
  review?(settings: ConfigSettings): Review;
  compile(params: Params, severity: Severity): CompiledCheck;
}
