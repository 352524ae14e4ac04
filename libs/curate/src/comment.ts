import { withoutLabels } from '#catalogue';
import { escapeHtml } from '#html';
import { isPersonal } from '#inspection';
import {
  type Diagnostic,
  figure,
  FILES_WITHHELD,
  NOTES_WITHHELD,
  type Severity,
  shorten,
  type Text,
} from '#rules';
import type { CommentWords } from '#sources';
import { type AppliedCheck, rank, type Verdict } from '#verdicts';
import { type Mark, markFor, type Standing, written } from './mark.js';

const LISTED = 15;
const POINT_LENGTH = 600;

export interface Letter {
  html: string;
  mark: Mark;
  /** It asks nothing of the submitter, so it is sent only to follow one that did. */
  asksNothing: boolean;
}

export interface Voice {
  words: CommentWords;
  word: (text: Text) => string;
  /** Those that the verdict's results are of. */
  checks: readonly AppliedCheck[];
}

interface Point {
  severity: Severity;
  html: string;
  cause: [rule: string, field: string];
}

/** InvenioRDM takes what stands between these signs for mathematics, but not across an element. */
function asText(text: string): string {
  // eslint-disable-next-line no-control-regex
  const plain = text.toWellFormed().replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+/g, ' ');
  return escapeHtml(plain).replace(/\$|\\(?=[([]|begin)/g, '<code>$&</code>');
}

/** A file's name or a plugin's message may hold some. */
function withoutPersonalValues(text: string): string {
  const holdsOne = (token: string): boolean =>
    isPersonal(token) || isPersonal(token.replace(/\.\w+\W*$/, ''));
  return withoutLabels(text).replace(/[^\s"'<>(),;]+/g, (token) =>
    holdsOne(token) || token.split(/[_/]/).some(holdsOne) ? '…' : token,
  );
}

function pointOf(
  { severity, message, description, action, rule_id, error_path }: Diagnostic,
  checkId: string | undefined,
  { word }: Voice,
): Point {
  // A rule's message is the policy's own, and may give an address to write to.
  const said = (text: Text): string =>
    asText(shorten(checkId === 'metadata' ? word(text) : withoutPersonalValues(word(text)), POINT_LENGTH));
  const lines = [
    said(message),
    // It has been sanitised, and only the policy's own can be trusted to quote nothing.
    (checkId === 'metadata' || checkId === 'file_formats') && description && word(description),
    action && word(action.message) !== word(message) && `How to fix it: ${said(action.message)}`,
  ];
  return { severity, html: lines.filter(Boolean).join('<br>'), cause: [rule_id, error_path[0]] };
}

function pointsOf({ results, skipped }: Verdict, voice: Voice): Point[] {
  const found = results.flatMap(({ diagnostics, partial }, at) =>
    diagnostics
      .filter(({ rule_id }) => !(partial && rule_id === 'not-read'))
      .map((diagnostic) => pointOf(diagnostic, voice.checks[at]?.id, voice)),
  );
  // The other reasons say what the submitter can do.
  const undecided = skipped
    .filter(({ reason }) => reason !== FILES_WITHHELD && reason !== NOTES_WITHHELD)
    .map(({ rule_id, reason, severity }): Point => ({
      severity,
      html: asText(withoutPersonalValues(reason)),
      cause: [rule_id, ''],
    }));
  return [...found, ...undecided].sort((a, b) => rank(b.severity) - rank(a.severity));
}

function section(heading: string, points: readonly Point[]): string {
  const items = [...new Set(points.map(({ html }) => html))];
  if (items.length === 0) return '';
  const more =
    items.length > LISTED
      ? [`and ${figure(items.length - LISTED)} more, which will be listed as these are mended`]
      : [];
  return `<p><strong>${heading}</strong></p><ul>${[...items.slice(0, LISTED), ...more].map((item) => `<li>${item}</li>`).join('')}</ul>`;
}

function paragraphs(text: string): string {
  return text
    .split(/\n\s*\n/)
    .filter((each) => each.trim())
    .map((each) => `<p>${asText(each.trim())}</p>`)
    .join('');
}

const SUMMARIES: Record<Standing, string> = {
  fail: 'Please have a look at the points below, and edit your record where needed. It will then be checked again.',
  open: 'Nothing was found that must change, but not everything could be checked automatically. A curator will look at the rest.',
  pass: 'Your record now passes the automatic checks. Nothing more is needed from you.',
};

/** Only of tags that both InvenioRDM and Imprimatur keep. `link` is that of the request. */
export function letterOn(verdict: Verdict, link: string, voice: Voice): Letter {
  const points = pointsOf(verdict, voice);
  const errors = points.filter(({ severity }) => severity === 'error');
  const asksNothing = points.every(({ severity }) => severity === 'info');
  const standing = asksNothing ? (verdict.partlySeen ? 'open' : 'pass') : 'fail';
  const {
    opening = 'Thank you for your submission.',
    closing = 'If you think that a point is mistaken, please say so here. A curator will read it.',
  } = voice.words;
  const body = [
    paragraphs(opening),
    paragraphs(SUMMARIES[standing]),
    section('What must change', errors),
    section('Advice', points.slice(errors.length)),
    points.length > 0 || voice.words.closing ? paragraphs(closing) : '',
  ].join('');
  const mark = markFor(
    standing,
    body,
    errors.map(({ cause }) => cause),
  );
  // InvenioRDM keeps a link's name, and Imprimatur its address.
  const heading = `<p><a name="${written(mark)}" href="${escapeHtml(link)}#${written(mark)}">Automatic check</a>: this comment was written by a program, on behalf of the community's curators.</p>`;
  return { html: heading + body, mark, asksNothing };
}
