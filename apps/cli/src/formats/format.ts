import {
  counted,
  type Diagnostic,
  figure,
  type Json,
  type JsonObject,
  shorten,
  type Text,
  valueAt,
} from '#rules';
import type { Verdict } from '#verdicts';
import type { Paint } from '../terminal.js';
import type { Totals } from '../totals.js';

export interface Presentation {
  rulesName: string;
  /** One folder is checked, so there is nothing to total by rule. */
  isDeposit: boolean;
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
const CHOICES_SHOWN = 20;

export function titleOf(record: JsonObject): string {
  const title = valueAt(record, 'metadata.title');
  return typeof title === 'string' ? shorten(title, 200) : '';
}

export function describePartlySeen({ partlySeen, records }: Totals): string {
  const failed = partlySeen - records.incomplete;
  const parts = `${figure(records.incomplete)} incomplete${failed > 0 ? `, ${figure(failed)} failed` : ''}`;
  return `${counted(partlySeen, 'record')} could not be checked in full: ${parts}.`;
}

/** What to do about a finding, with the values to choose from if there is a choice. */
export function describeFix(diagnostic: Diagnostic, { results }: Verdict, { word }: Presentation): string[] {
  const { action } = diagnostic;
  if (!action) return [];
  const fix = `Fix: ${word(action.message)}`;
  if (action.index === undefined) return [fix];
  // The index counts within the result of one config.
  const offered = results.find(({ diagnostics }) => diagnostics.includes(diagnostic))?.actions[action.index];
  const choices = offered?.command === 'set_field_options' ? offered.arguments[1] : undefined;
  if (!Array.isArray(choices) || choices.length === 0) return [fix];
  const shown = choices.slice(0, CHOICES_SHOWN).map(describeChoice).join(', ');
  const more = choices.length - CHOICES_SHOWN;
  return [fix, `Choices: ${shown}${more > 0 ? `, and ${figure(more)} more` : ''}`];
}

function describeChoice(choice: Json): string {
  return shorten(
    typeof choice === 'string' && /^[^\s,]+$/.test(choice) ? choice : JSON.stringify(choice),
    100,
  );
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
