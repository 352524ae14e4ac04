import { counted, type Diagnostic, figure, type JsonObject, shorten, type Text, valueAt } from '#rules';
import type { Paint } from '../terminal.js';
import type { Totals } from '../totals.js';
import type { Verdict } from '../verdict.js';

export interface Presentation {
  rulesName: string;
  paint: Paint;
  /** Picks the wording for the user's language. */
  word: (text: Text) => string;
}

/** A report is written as the records come: its start, a part for each record, and its end. */
export interface Format {
  start?(view: Presentation): string;
  record(verdict: Verdict, view: Presentation): string;
  end?(totals: Totals, view: Presentation): string;
}

const VALUES_SHOWN = 5;

export function titleOf(record: JsonObject): string {
  const title = valueAt(record, 'metadata.title');
  return typeof title === 'string' ? shorten(title, 200) : '';
}

export function describePartlySeen({ partlySeen, records }: Totals): string {
  const failed = partlySeen - records.incomplete;
  const parts = `${figure(records.incomplete)} incomplete${failed > 0 ? `, ${figure(failed)} failed` : ''}`;
  return `${counted(partlySeen, 'record')} could not be checked in full: ${parts}.`;
}

/** The offending values, short enough for people to read. */
export function describeValues({ values }: Diagnostic): string[] {
  const shown = values
    .slice(0, VALUES_SHOWN)
    .map(({ path, value, missing }) =>
      missing ? `${path} is missing` : `${path} = ${shorten(JSON.stringify(value), 100)}`,
    );
  return values.length > VALUES_SHOWN ? [...shown, `and ${values.length - VALUES_SHOWN} more`] : shown;
}
