import { compile } from 'html-to-text';
import type { RequestType } from '#contracts';
import { safeHtml } from '#html';
import type { Occasion } from './notice.js';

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

const MAX_NAME_LENGTH = 200;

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
};

const toText = compile({
  wordwrap: false,
  preserveNewlines: true,
  // The conversion is recursive.
  limits: { maxDepth: 50 },
  selectors: [{ selector: 'a', options: { hideLinkHrefIfSameAsText: true } }],
});

export function compose(story: Story): { subject: string; text: string } {
  const { subject, verb } = PHRASES[story.occasion];
  const title = oneLine(story.title) || 'Untitled';
  const actor = oneLine(story.actor ?? 'Imprimatur');
  const place = story.community === undefined ? '' : ` to "${oneLine(story.community)}"`;
  const paragraphs = [
    `${actor} ${verb} the ${NOUNS[story.type]} "${title}"${place}.`,
    quote(story.comment ?? ''),
    story.link,
  ];
  return { subject: `${subject}: ${title}`, text: `${paragraphs.filter(Boolean).join('\n\n')}\n` };
}

/** Users' text, fit for a header or the middle of a sentence. */
export function oneLine(text: string): string {
  const characters = Array.from(text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim());
  return characters.slice(0, MAX_NAME_LENGTH).join('') + (characters.length > MAX_NAME_LENGTH ? '…' : '');
}

/** Every line is marked, so that none passes for ours. */
function quote(html: string): string {
  // A stored comment may be nested deeper than the parser can afford.
  const text = toText(safeHtml(html))
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .trim();
  return text && text.replace(/^/gm, '> ');
}
