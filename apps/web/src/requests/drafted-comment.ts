import { type Checks, decisiveRuns } from '../checks/runs';

const LISTED = 20;

/** A file's name or a value must not turn into Markdown. */
const asText = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*[\]<&~]|(?<![a-z\d])_|_(?![a-z\d])|^[#>+-]/gi, '\\$&');

function section(heading: string, points: string[]): string[] {
  const items = [...new Set(points)].map(asText);
  const more = items.length > LISTED ? [`and ${items.length - LISTED} more under “Checks”`] : [];
  return items.length === 0
    ? []
    : [heading, [...items.slice(0, LISTED), ...more].map((item) => `- ${item}`).join('\n')];
}

/** The open findings, as the beginning of a request for changes. */
export function draftedComment(checks: Checks): string {
  const open = decisiveRuns(checks).flatMap(
    ({ result }) => result?.diagnostics.filter(({ excused }) => !excused) ?? [],
  );
  const of = (wanted: string): string[] =>
    open.filter(({ severity }) => severity === wanted).map(({ message }) => message);
  return [
    ...section('Please change the following:', of('error')),
    ...section('This is worth a look:', of('warning')),
  ].join('\n\n');
}
