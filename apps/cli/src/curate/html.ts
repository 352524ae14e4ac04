import { type Review, type State, STATES } from '#curate';
import { figure } from '#rules';
import type { Presentation } from '../formats/format.js';
import { asText, findingRows, pageStart } from '../formats/html.js';
import { ACTIONS, ageOf, headingOf, nameOf, type QueueFormat, remarksOn } from './queue-format.js';

const TONES: Record<State, string> = {
  ready: 'clean',
  'needs changes': 'error',
  'not fully checked': 'incomplete',
};

const STYLE = `
a { color: var(--info); }
.figures a { color: inherit; text-decoration: none; }
article { padding: .75rem 0; border-top: 1px solid var(--line); }
article h3 { margin: 0; font-size: 1rem; }
article details { border: 0; content-visibility: visible; }
article summary { padding: .25rem 0; color: var(--faint); }
blockquote { margin: .25rem 0; padding: .25rem 1rem; border-left: 3px solid var(--line); }
blockquote p { margin: .5rem 0; }
`;

function article(review: Review, view: Presentation): string {
  const { request, verdict, comment, action, state } = review;
  const facts = [
    ageOf(review),
    request.isInclusion ? 'inclusion' : 'submission',
    request.recordId,
    ACTIONS[action],
  ];
  const rows = verdict ? findingRows(verdict, view) : '';
  const told =
    action === 'commented' || action === 'updated'
      ? 'The comment that was sent'
      : 'The comment for the submitter';
  return `<article><h3><a href="${asText(request.link)}">${asText(nameOf(review))}</a></h3>
<small>${asText(facts.filter(Boolean).join(' · '))}</small>
${remarksOn(review)
  .map((remark) => `<p>${asText(remark)}</p>`)
  .join('')}
${rows && `<details${state === 'not fully checked' ? ' open' : ''}><summary>Findings</summary><table>${rows}</table></details>`}
${comment ? `<details${state === 'needs changes' ? ' open' : ''}><summary>${told}</summary><blockquote>${comment}</blockquote></details>` : ''}
</article>\n`;
}

export const html: QueueFormat = {
  report(view) {
    const articles = new Map(STATES.map((state) => [state, [] as string[]]));
    return {
      add(review) {
        articles.get(review.state)?.push(article(review, view));
        return '';
      },
      end() {
        const figures = [...articles].map(
          ([state, { length }]) =>
            `<p class="${TONES[state]}"><a href="#${TONES[state]}"><b>${figure(length)}</b>${state}</a></p>`,
        );
        const sections = [...articles].map(
          ([state, all]) =>
            `<section class="card" id="${TONES[state]}"><h2>${headingOf(state)}</h2>\n${all.join('') || '<p class="faint">None.</p>'}</section>`,
        );
        const when = new Date().toISOString().slice(0, 16).replace('T', ' ');
        return `${pageStart('Review queue', view, STYLE)}<section class="card"><div class="figures">${figures.join('')}</div>
<small>As of ${when} UTC, oldest first.</small></section>
${sections.join('\n')}
</body>
</html>
`;
      },
    };
  },
};
