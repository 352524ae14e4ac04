import { compile } from 'html-to-text';
import type { EmbargoOutcome, RequestType } from '#contracts';
import { safeHtml } from '#html';
import { counted, figure } from '#rules';
import type { Occasion } from './notice.js';
import type { Details, RecordOccasion } from './notification.js';

interface Story {
  occasion: Occasion;
  type: RequestType;
  title: string;
  link: string;
  /** The name of whoever acted; none if it happened automatically. */
  actor?: string;
  community?: string;
  /** Sanitised HTML. */
  comment?: string;
}

const [MAX_NAME_LENGTH, EXCERPT_LENGTH, MAX_MESSAGE_LENGTH] = [200, 300, 500];

const NOUNS: Record<RequestType, string> = {
  'community-submission': 'submission',
  'community-inclusion': 'inclusion request',
  'check-waiver': 'waiver request',
  subcommunity: 'subcommunity request',
};

const PHRASES: Record<Occasion, { subject: string; verb: string }> = {
  submitted: { subject: 'Please review', verb: 'asks you to review' },
  commented: { subject: 'New comment', verb: 'commented on' },
  accepted: { subject: 'Accepted', verb: 'accepted' },
  declined: { subject: 'Declined', verb: 'declined' },
  changes_requested: { subject: 'Changes requested', verb: 'asks you for changes to' },
  resubmitted: { subject: 'Please review again', verb: 'asks you to look again at' },
  assigned: { subject: 'Assigned to you', verb: 'asks you to look after' },
  not_published: {
    subject: 'Not published yet',
    verb: 'asks you to mend and publish the version that was accepted in',
  },
};

const toText = compile({
  wordwrap: false,
  preserveNewlines: true,
  // The conversion is recursive.
  limits: { maxDepth: 50 },
  selectors: [{ selector: 'a', options: { hideLinkHrefIfSameAsText: true } }],
});

const OPEN_IT = 'To open the record, edit its access.';
const EMBARGO_OUTCOMES: Record<EmbargoOutcome, string> = {
  lifted: 'has ended. The record and its files are public now.',
  'was-past': `was not lifted, because its date had already passed when it was set, or is no date. ${OPEN_IT}`,
  'in-restricted-community':
    'was not lifted, because a public record cannot be in a restricted community. To open the record, take it out of that community and edit its access.',
  'too-large': `was not lifted, because the record is too large to be changed automatically. ${OPEN_IT}`,
};

export interface RecordStory extends Pick<Details, 'records' | 'total' | 'embargo'> {
  type: RecordOccasion;
  title: string;
  actor?: string;
  community?: string;
}

export function compose(story: Story): { subject: string; text: string } {
  const paragraphs = [sentenceOf(story), quote(story.comment ?? ''), story.link];
  return {
    subject: `${PHRASES[story.occasion].subject}: ${titleOf(story)}`,
    text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
  };
}

export function sentenceOf(story: Omit<Story, 'link'>): string {
  const place = story.community === undefined ? '' : ` to "${oneLine(story.community)}"`;
  return `${actorOf(story)} ${PHRASES[story.occasion].verb} the ${NOUNS[story.type]} "${titleOf(story)}"${place}.`;
}

/** `linkTo` gives the page of a record. */
export function composeOnRecords(
  story: RecordStory,
  recordId: string | undefined,
  linkTo: (id: string) => string,
): { subject: string; text: string } {
  const { type, records = [], total = 0 } = story;
  const listed = records.map((record) =>
    [
      `"${titleOf(record)}"`,
      ...record.messages.map((message) => `> ${oneLine(message, MAX_MESSAGE_LENGTH)}`),
      linkTo(record.id),
    ].join('\n'),
  );
  const paragraphs = [
    sentenceOnRecords(story),
    ...listed,
    total > records.length &&
      `And ${counted(total - records.length, 'more record')}. Each one's page shows what to fix.`,
    recordId !== undefined && linkTo(recordId),
  ];
  return {
    subject: {
      removed: `Removed from a community: ${titleOf(story)}`,
      audited: `Please mend ${counted(total, 'record')}`,
      handed_over: `Handed to you: ${titleOf(story)}`,
      taken_down: `Taken down: ${titleOf(story)}`,
      restored: `Restored: ${titleOf(story)}`,
      embargo_lifted: `Embargo lifted: ${titleOf(story)}`,
      embargo_due: `Please look at an embargo: ${titleOf(story)}`,
    }[type],
    text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
  };
}

export function sentenceOnRecords(story: RecordStory): string {
  const { type, community, embargo, total = 0 } = story;
  if (embargo) return `The embargo on your record "${titleOf(story)}" ${EMBARGO_OUTCOMES[embargo]}`;
  if (type === 'handed_over')
    return `${actorOf(story)} has made you the owner of the record "${titleOf(story)}".`;
  if (type === 'taken_down') return `${actorOf(story)} has taken down your record "${titleOf(story)}".`;
  if (type === 'restored') return `${actorOf(story)} has restored your record "${titleOf(story)}".`;
  const place = community === undefined ? 'a community' : `"${oneLine(community)}"`;
  return type === 'removed'
    ? `${actorOf(story)} removed your record "${titleOf(story)}" from ${place}.`
    : `${actorOf(story)} asks you to mend ${figure(total)} of your records in ${place}.`;
}

/** The first words of a comment. */
export function excerptOf(html: string): string {
  return oneLine(toText(safeHtml(html)), EXCERPT_LENGTH);
}

const titleOf = ({ title }: { title: string }): string => oneLine(title) || 'Untitled';
const actorOf = ({ actor = 'Imprimatur' }: { actor?: string }): string => oneLine(actor);

/** Users' text, fit for a header or the middle of a sentence. */
export function oneLine(text: string, length = MAX_NAME_LENGTH): string {
  const characters = Array.from(text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim());
  return characters.slice(0, length).join('') + (characters.length > length ? '…' : '');
}

/** Every line is marked, so that none passes for ours. */
function quote(html: string): string {
  // A stored comment may be nested deeper than the parser can afford.
  const text = toText(safeHtml(html))
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .trim();
  return text && text.replace(/^/gm, '> ');
}
