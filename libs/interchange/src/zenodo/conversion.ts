import { type Json, type JsonObject, quote } from '#rules';
import { type Fields, filled } from './fields.js';

/** A record that was made from a document in another format. */
export interface Conversion {
  format: string;
  record: JsonObject;
  /** The record without a date that was made up, so that it is the same on every day. */
  lasting: JsonObject;
  /** The fields that have no place in the record, or a value of the wrong kind. */
  leftOut: string[];
  /** What was assumed, or where Zenodo would do otherwise. */
  caveats: string[];
}

const ISO_DATE = /^\d{4}(-\d\d){0,2}(\/\d{4}(-\d\d){0,2})?$/;

type Sections = Record<string, Json | undefined> & { metadata: JsonObject };

/** Call it when all of `document` that has a use has been read. */
export function conversionOf(format: string, sections: Sections, document: Fields): Conversion {
  const { metadata } = sections;
  const lasting = { ...filled(sections), metadata };
  let record = lasting;
  const date = metadata.publication_date;
  if (typeof date === 'string' && !ISO_DATE.test(date))
    document.caveats.add(`Zenodo would refuse the date ${quote(date)}, which is not written as YYYY-MM-DD`);
  if (date === undefined) {
    record = {
      ...lasting,
      metadata: { ...metadata, publication_date: new Date().toISOString().slice(0, 10) },
    };
    document.caveats.add("With no publication date, checks see today's");
  }
  return { format, record, lasting, leftOut: document.leftOut(), caveats: [...document.caveats] };
}

/** For the fields that are honoured here and not in the record that Zenodo makes of a GitHub release. */
export function noteIgnoredInRelease(document: Fields, keys: string[]): void {
  if (keys.length > 0) document.caveats.add(`Zenodo ignores ${keys.join(', ')} in a GitHub release`);
}
