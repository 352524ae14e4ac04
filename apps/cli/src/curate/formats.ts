import { type Review, STATES } from '#curate';
import { counted, figure, shorten } from '#rules';
import { COLUMNS, rowsOf, toCsv } from '../formats/csv.js';
import type { Presentation } from '../formats/format.js';
import { lineOf } from '../formats/jsonl.js';
import { findingLines } from '../formats/text.js';
import { harmless, harmlessJson } from '../text.js';
import { html } from './html.js';
import { ACTIONS, ageOf, headingOf, nameOf, type QueueFormat, remarksOn } from './queue-format.js';

function described(review: Review, view: Presentation): string {
  const { request, verdict, action } = review;
  const facts = [ageOf(review), request.isInclusion ? 'inclusion' : 'submission', ACTIONS[action]]
    .filter(Boolean)
    .join(', ');
  return [
    `${view.paint('strong', harmless(shorten(nameOf(review), 80)))}  (${facts})`,
    `  ${harmless(request.link)}`,
    ...remarksOn(review).map((remark) => `  ${view.paint('warning', harmless(remark))}`),
    ...(verdict ? findingLines(verdict, view) : []),
    '\n',
  ].join('\n');
}

const text: QueueFormat = {
  report(view) {
    const entries: { review: Pick<Review, 'state' | 'action'>; text: string }[] = [];
    const those = (is: (review: Pick<Review, 'state' | 'action'>) => boolean): string[] =>
      entries.flatMap(({ review, text: said }) => (is(review) ? said : []));
    return {
      add(review) {
        entries.push({
          review: { state: review.state, action: review.action },
          text: described(review, view),
        });
        return '';
      },
      end() {
        if (entries.length === 0) return 'There are no open submissions or inclusions.\n';
        const groups = STATES.map((state) => [state, those((review) => review.state === state)] as const);
        const sections = groups.map(([state, texts]) =>
          texts.length === 0
            ? ''
            : `${view.paint('strong', `== ${headingOf(state)}: ${figure(texts.length)} ==`)}\n\n${texts.join('')}`,
        );
        const counts = groups.map(
          ([state, { length }]) =>
            `${figure(length)} ${state === 'needs changes' && length !== 1 ? 'need changes' : state}`,
        );
        const done = (['commented', 'updated', 'accepted'] as const).flatMap((action) => {
          const { length } = those((review) => review.action === action);
          return length > 0 ? `${figure(length)} ${action}` : [];
        });
        const changes = done.length > 0 ? done.join(', ') : 'Nothing was changed';
        return `${sections.join('')}${counted(entries.length, 'open request')}: ${counts.join(', ')}. ${changes}.\n`;
      },
    };
  },
};

const jsonl: QueueFormat = {
  report: (view) => ({
    add({ request, verdict, action, state, gaps, problems }) {
      const unjudged = { id: request.recordId, source: request.link, outcome: 'incomplete', diagnostics: [] };
      const line = { ...(verdict ? lineOf(verdict, view) : unjudged), request_id: request.id, action, state };
      const reasons = [...problems, ...gaps];
      return `${harmlessJson({ ...line, reasons: reasons.length > 0 ? reasons : undefined })}\n`;
    },
    end: () => '',
  }),
};

const csv: QueueFormat = {
  start: toCsv([[...COLUMNS, 'request_id', 'action', 'state']]),
  report: (view) => ({
    add(review) {
      const { request, verdict, action, state } = review;
      const saying = (message: string): string[] => [
        request.recordId,
        request.link,
        nameOf(review),
        '',
        '',
        '',
        message,
        '',
      ];
      const rows = [...(verdict ? rowsOf(verdict, view) : []), ...remarksOn(review).map(saying)];
      return toCsv((rows.length > 0 ? rows : [saying('')]).map((row) => [...row, request.id, action, state]));
    },
    end: () => '',
  }),
};

export const QUEUE_FORMATS = { text, jsonl, csv, html };
