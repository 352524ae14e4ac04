import type { FileFacts, Needs } from '#inspection';
import {
  type CheckResult,
  type Demand,
  type JsonObject,
  type Review,
  type Severity,
  type Text,
} from '#rules';
import { type BackgroundWork } from './background.js';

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
export type CompiledCheck = InlineCheck | BackgroundCheck | ApprovalCheck | Checklist;

/** What is in a record's files, by their keys. */
export type FactsByKey = ReadonlyMap<string, FileFacts>;

export interface Inspecting {
  needs: Needs;
  /** The keys of the files that it has to look into. It is given the facts of these and of no others. */
  wanted(document: JsonObject): string[];
}

interface Compiled {
  /** What its author calls this config, where that is not just the check's name. */
  title?: Text;
  /** Dotted paths. While the values there are unchanged, a result is reused. */
  reads: readonly string[];
  /** Of a plugin's code. A result of another version is not reused. */
  version?: string;
  /** Whether it can report an error. */
  required: boolean;
  /** What a rule demands, without its wording: a waiver lapses when this changes. */
  logicOf(ruleId: string): unknown;
  /** The values that its rules insist on, to tell when two communities contradict each other. */
  demands?: readonly Demand[];
  inspects?: Inspecting;
  /** Where it is limited to some resource types, the same without that limit: for files that nothing describes. */
  forAnyResourceType?: CompiledCheck;
}

/** Runs within the save. */
export interface InlineCheck extends Compiled {
  /** Reports every diagnostic; the caller applies the limit. Must cope with any shape of document, and `spend` what it costs. */
  run(document: JsonObject, facts?: FactsByKey): CheckResult;
}

export interface BackgroundCheck extends Compiled {
  background: BackgroundWork;
}

/** How many members must approve, and whose approval counts. */
export interface Quorum {
  count: number;
  role: 'reader' | 'curator' | 'manager' | 'owner';
  users?: readonly string[];
}

export interface ApprovalCheck extends Compiled {
  quorum: Quorum;
}

export interface Checklist extends Compiled {
  items: readonly { id: string; text: string }[];
}

export interface Check<Params = JsonObject> {
  id: string;
  name: string;
  description: string;
  /** JSON Schema of `params`. */
  schema: object;
  targets: readonly TargetType[];
  /** Of a check whose rules a config can skip: their titles, by id. */
  rules?: Record<string, string>;
  /** Set where `review` finds every fault by itself, so that the schema serves only forms and editors. */
  reviewsAllParams?: true;
  /** Faults and warnings that the schema cannot express, once it is met. Paths start at the config. */
  review?(settings: ConfigSettings): Review;
  /** What these parameters ask for, for anyone to read: no service's options and nobody's id. */
  inWords?(params: Params): string;
  compile(params: Params, severity: Severity): CompiledCheck;
}
