// All that `import … from 'imprimatur'` gives. It imports nothing, so that its declarations stand alone.

export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

/** One wording, or one for each language: `{en: '…', de: '…'}`. */
type Text = string | Record<string, string>;

export interface Diagnostic {
  message: Text;
  /** Says more, and may hold links. */
  description?: Text;
  /** By default the check's id. */
  rule_id?: string;
  /** By default the config's, and never graver than that. */
  severity?: 'info' | 'warning' | 'error';
  /** The field that a form shows it on, as a dotted path. */
  error_path?: string | string[];
  /** What caused it; a waiver lapses when these change. By default the values at `error_path`. */
  values?: { path: string; value?: Json }[];
  /** Advice, or the `index` of one of the result's `actions`. */
  action?: { message?: Text; index?: number };
}

/** A fix that the submitter can apply. */
export interface Action {
  title?: Text;
  command: 'set_field' | 'set_field_options' | 'append';
  /** A path, then the value to set, the values to choose from, or the item to append. */
  arguments: [string, Json];
}

export interface Result {
  /** Empty if all is well. */
  diagnostics: Diagnostic[];
  actions?: Action[];
  /** From 0 to 1. */
  score?: number;
}

/** The run goes on until `refresh` or `update` gives a result. */
export interface Waiting<State = Json> {
  /** Tells people what it is waiting for. */
  waiting: string;
  /** Replaces what was kept, if given. JSON of at most 64 KiB. */
  state?: State;
}

/** The first place of a kind of fault in a table. Rows and columns count from 1, as a spreadsheet shows them. */
export interface TableFault {
  kind: 'blank-label' | 'duplicate-label' | 'blank-row' | 'missing-cell' | 'extra-cell' | 'unclosed-quote';
  row: number;
  column?: number;
  /** How many labels or rows have it. */
  count: number;
}

/** Values of one kind in one column, or in a text. The values themselves are not kept. */
export interface PersonalValues {
  kind: 'email' | 'iban' | 'payment-card' | 'national-id';
  /** Of the first; in a text, its line. */
  row: number;
  column?: number;
  count: number;
}

export interface TableFacts {
  /** Its name, in a workbook. */
  sheet?: string;
  delimiter?: string;
  /** The first 1,000, by column. None if it has no header. */
  labels: string[];
  columns: number;
  /** Below the header, and not blank. */
  rows: number;
  faults: TableFault[];
  personal: PersonalValues[];
}

/** What was found in a file, or in a member of an archive. */
export interface ContentFacts {
  /** What its first bytes say it is: `empty`, `text`, `html`, a format's usual extension, or else `binary`. */
  type?: string;
  /** Of a text that was read. */
  encoding?: 'utf-8' | 'utf-16' | 'other';
  /** With the encoding `other`, the first line that is not UTF-8. */
  foreignLine?: number;
  readme?: { text: string; words: number };
  /** One for a CSV or TSV file, and one for each sheet of a workbook that is not empty. */
  tables?: TableFacts[];
  /** In a `.txt` file. */
  personal?: PersonalValues[];
  /** Why it is not the JSON, XML or workbook that its name says. */
  malformed?: string;
  /** Why it was not read, or not to its end. */
  unread?: string;
}

export interface MemberFacts extends ContentFacts {
  /** With its folders. */
  name: string;
  /** Unpacked. A link has none, nor has the content of a `.gz` file. */
  size?: number;
  encrypted?: true;
}

export interface FileFacts extends ContentFacts {
  /** Of a zip, tar, tar.gz or gz file. With `damage` or `unread`, there may be more. */
  members?: MemberFacts[];
  /** What is wrong with an archive. */
  damage?: string;
}

export interface Context<Params = JsonObject> {
  /** A copy of the parts that the check `reads`. A draft may have any shape. */
  record: JsonObject;
  params: Params;
  /** What is in each file, by its key. Only a check with `inspects` is given this. */
  facts?: Record<string, FileFacts>;
}

export interface BackgroundContext<Params = JsonObject, State = Json> extends Context<Params> {
  runId: string;
  /** What an earlier step kept; null if none has. */
  state: State | null;
  /** Aborted when the step takes too long or the process stops. */
  signal: AbortSignal;
}

export interface StartContext<Params = JsonObject, State = Json> extends BackgroundContext<Params, State> {
  /** A PUT to `url`, with `token` as Bearer, reaches `update`. Good for this run alone. */
  callback: { url: string; token: string };
}

type Step<State> = Result | Waiting<State> | Promise<Result | Waiting<State>>;

interface Described {
  /** The `check_id` of its configs: lower-case letters, digits, `-` and `_`. */
  id: string;
  name: string;
  description: string;
  /** Change it with the check's logic: what another version found is then judged again. */
  version?: string | number;
  /** JSON Schema (draft 7) of a config's `params`. Without one it takes none. */
  params?: object;
  /** Dotted paths. It is shown only these, and runs again only when they change. By default everything. */
  reads?: readonly string[];
  /** It is run once the record's files have been inspected, and is given their `facts`. */
  inspects?: boolean;
}

export interface InlineCheck<Params = JsonObject> extends Described {
  /** Runs within each save, so it must be quick and synchronous. */
  run(context: Context<Params>): Result;
  background?: never;
}

export interface BackgroundCheck<Params = JsonObject, State = Json> extends Described {
  run?: never;
  background: {
    /** May be called again for the same run, if a process dies meanwhile. */
    start(context: StartContext<Params, State>): Step<State>;
    /** Someone asks how a waiting run is doing. */
    refresh?(context: BackgroundContext<Params, State>): Step<State>;
    /** Takes the body of a PUT to the callback. */
    update?(context: BackgroundContext<Params, State> & { body: Json }): Step<State>;
    /** Lets people cancel a run. Called after one under way has been cancelled or superseded. */
    cancel?(context: BackgroundContext<Params, State>): void | Promise<void>;
    /** Whether people may start an ended run afresh. By default they may. */
    retry?: boolean;
  };
}

export type Check<Params = JsonObject, State = Json> = InlineCheck<Params> | BackgroundCheck<Params, State>;

/** Gives a check its types, and returns it as it is. */
export function defineCheck<Params = JsonObject, State = Json>(
  check: Check<Params, State>,
): Check<Params, State> {
  return check;
}
