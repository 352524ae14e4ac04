import { act } from '../support/steps.js';
import { operation } from './command.js';
import { lets, type Model } from './model.js';
import { requestTo } from './record-operations.js';
import { drafts, kindOf, submittedRequests } from './targets.js';

const newVersions = (model: Model) =>
  drafts(model).filter(({ work, draft }) => kindOf(work, draft) === 'new version');

const checklists = (model: Model) =>
  submittedRequests(model).flatMap((target) =>
    model
      .configsOf([target.request.receiver])
      .filter(({ rule }) => rule.demand.check === 'checklist')
      .map((config) => ({ ...target, config, label: `${config.name} on ${target.label}` })),
  );

const ticking = (action: 'tick' | 'untick', weight: number) =>
  operation({
    name: action,
    weight,
    targets: checklists,
    async run({ work, request, config }, { model, world }) {
      await act(world.curator, request, action, 200, { item: 'sound', config_id: config.id });
      const { state } = work.judgedBy(request);
      const holder = work.requests.find(({ ticks }) => ticks.get(config) === state);
      if ((holder !== undefined) === (action === 'tick')) return {};
      for (const each of work.requests) {
        if (work.judgedBy(each) !== work.judgedBy(request)) continue;
        if (holder) each.ticks.delete(config);
        else if (model.configsOf([each.receiver]).includes(config)) each.ticks.set(config, state);
      }
      model.refresh(work, work.live);
      return {};
    },
  });

export const conversationOperations = [
  operation({
    name: 'request changes to',
    weight: 2,
    targets: submittedRequests,
    async run({ request }, { world }) {
      await act(world.curator, request, 'request-changes', request.waitsOnSubmitter ? 409 : 200, {
        payload: { content: 'Not yet.' },
      });
      Object.assign(request, { waitsOnSubmitter: true, waitsIn: undefined });
      return {};
    },
  }),
  operation({
    name: 'resubmit',
    weight: 12,
    targets: (model) => submittedRequests(model).filter(({ request }) => request.waitsOnSubmitter),
    async run({ work, request }, { model, world }) {
      const answer = await world.author.send('POST', `/requests/${request.id}/actions/resubmit`, {
        require_review: true,
      });
      const verdict = model.submit(work, request);
      request.waitsOnSubmitter = !lets(verdict);
      return { outcomes: [`resubmit: ${verdict}`], answer: [answer, { status: lets(verdict) ? 200 : 400 }] };
    },
  }),
  operation({
    name: 'assign',
    weight: 1,
    targets: submittedRequests,
    async run({ request }, { world, flag }) {
      const answer = await world.steward.put(`/requests/${request.id}/assignee`, {
        user: flag ? world.curator.id : null,
      });
      return {
        answer: [answer, { status: 'submitted', assignee: flag ? { user: world.curator.id } : null }],
      };
    },
  }),
  ticking('tick', 16),
  ticking('untick', 2),
  operation({
    name: 'switch the review of versions in',
    weight: 5,
    targets: (model) =>
      newVersions(model).flatMap(({ work }) =>
        [...work.communities].map((community) => ({ community, label: community.name })),
      ),
    async run({ community }, { world, target }) {
      community.reviewsVersions = target % 4 > 0;
      await world.steward.put(`/communities/${community.id}`, {
        access: { review_versions: community.reviewsVersions },
      });
      return {};
    },
  }),
  operation({
    name: 'ask for the reviews of',
    weight: 20,
    targets: (model) =>
      newVersions(model).flatMap(({ work, draft, label }) => {
        const unasked = work
          .yetToAccept(draft)
          .filter((each) => !work.requests.some(({ receiver }) => receiver === each));
        return unasked.length > 0 ? { work, draft, unasked, label } : [];
      }),
    async run({ work, draft, unasked }, { model, world }) {
      const answer = await world.author.send('POST', `/records/${draft.id}/draft/actions/submit-review`, {
        require_review: true,
      });
      const requests = unasked.map((community) => ({ ...requestTo(community, 'version', ''), draft }));
      if (!requests.every((request) => lets(model.submit(work, request))))
        return { answer: [answer, { status: 400 }] };
      const { ui } = await world.author.get(`/records/${draft.id}/draft`);
      for (const request of requests)
        request.id = ui.version_reviews.find(
          ({ community }) => community.id === request.receiver.id,
        ).request_id;
      work.requests.push(...requests);
      return { answer: [answer, { status: 202 }] };
    },
  }),
];
