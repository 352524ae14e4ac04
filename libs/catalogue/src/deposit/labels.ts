import { shorten } from '#rules';
import { listOf } from './wording.js';

// A table without a header has values where labels should be, so all that quotes a label is here.

const quoted = (label: string): string => `"${shorten(label, 60).replaceAll('"', "'")}"`;
const LIKE_A_PHONE_NUMBER = /(?:\d\W{0,2}){9}/;

export function columnOf(column: number, labels: readonly string[]): string {
  const label = labels[column - 1];
  return `column ${String(column)}${label && !LIKE_A_PHONE_NUMBER.test(label) ? ` (${quoted(label)})` : ''}`;
}

export function columnsCalled(labels: readonly string[], most: number): string {
  return `the ${labels.length > 1 ? 'columns' : 'column'} ${listOf(labels.map(quoted), most)}`;
}

/** For a message that is sent to another server. */
export function withoutLabels(message: string): string {
  return message
    .replace(/(column \d+) \("[^"]*"\)/g, '$1')
    .replace(/the columns? "[^"]*"(?:(?:, | and )(?:"[^"]*"|[\d,]+ more))*/g, 'every column');
}
