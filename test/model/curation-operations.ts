import { askWaiver, waive } from '../curation/moves.js';
import { act } from '../support/steps.js';
import { operation } from './command.js';
import { findingsOf } from './demands.js';
import { hasFinished, type Model } from './model.js';
import { runs, submittedRequests } from './targets.js';
import type { Config, Waiver, Wish, Work } from './work.js';
import type { World } from './world.js';

/** The owner is offered to ask for a waiver exactly where there is something left to waive. */
const waivable = (model: Model) => runs(model).filter(({ run }) => 'request-waiver' in run.links);

const wishes = ({ works }: Model) =>
  works.flatMap((work) =>
    work.wishes.map((wish) => ({ work, wish, label: `the waiver of ${wish.config.name} on ${work.name}` })),
  );

const deciderOf = (world: World, { home }: Config) => (home ? world.curator : world.server.admin);

const curatorsReadDrafts = (work: Work) => work.communities.size > 0 || work.review?.submitted;

function waiverOf({ revision, config, run }: ReturnType<typeof runs>[number]): Waiver {
  const rule = config.ruleByRevision.get(run.config_revision);
  const findings = run.status === 'done' ? findingsOf(rule, revision.content) : undefined;
  return { config, configRevision: run.config_revision, state: revision.state, findings };
}

/** What is left of a wish in the present run, if anything. */
function remainderOf(model: Model, work: Work, wish: Wish, wasGranted: boolean): Waiver | undefined {
  const { config, about } = wish;
  if (!model.applyingTo(work, about).includes(config)) return undefined;
  if (!wish.findings)
    return wish.state === about.state && wish.configRevision === config.revision ? wish : undefined;
  if (config.rule.demand.check === 'webhook' && !(hasFinished(about, config) ?? wasGranted)) return undefined;
  const findings = findingsOf(config.rule, about.content).filter((each) => wish.findings.includes(each));
  return findings.length > 0 ? { ...wish, findings } : undefined;
}

function endWish(work: Work, wish: Wish) {
  work.wishes = work.wishes.filter((other) => other !== wish);
}

export const curationOperations = [
  operation({
    name: 'waive',
    weight: 12,
    targets: waivable,
    async run(target, { model, world }) {
      const { work, revision, config, run } = target;
      const isHidden = work.drafts.includes(revision) && !curatorsReadDrafts(work);
      await waive(isHidden ? world.server.admin : deciderOf(world, config), run);
      const waiver = waiverOf(target);
      work.waivers.push(waiver);
      for (const wish of work.wishes.filter((each) => each.config === config))
        if (wish.about === revision || wish.findings?.every((each) => waiver.findings?.includes(each)))
          endWish(work, wish);
      model.refresh(work, work.live);
      return { outcomes: [waiver.findings ? `waive: ${config.rule.demand.check}` : 'waive: unfinished'] };
    },
  }),
  operation({
    name: 'ask to waive',
    weight: 5,
    targets: (model) =>
      waivable(model).filter(({ work, config }) => !work.wishes.some((wish) => wish.config === config)),
    async run(target, { world }) {
      const { id } = await askWaiver(world.author, target.run);
      target.work.wishes.push({ ...waiverOf(target), id, about: target.revision });
      return {};
    },
  }),
  operation({
    name: 'grant',
    weight: 8,
    targets: wishes,
    async run({ work, wish }, { model, world }) {
      const answer = await deciderOf(world, wish.config).send('POST', `/requests/${wish.id}/actions/accept`);
      const waiver = remainderOf(model, work, wish, answer.status === 200);
      if (!waiver) return { outcomes: ['grant: changed since'], answer: [answer, { status: 409 }] };
      work.waivers.push(waiver);
      endWish(work, wish);
      model.refresh(work, work.live);
      return { outcomes: ['grant: passed'], answer: [answer, { status: 200 }] };
    },
  }),
  operation({
    name: 'refuse',
    weight: 2,
    targets: wishes,
    async run({ work, wish }, { world }) {
      await act(deciderOf(world, wish.config), wish, 'decline');
      endWish(work, wish);
      return {};
    },
  }),
  operation({
    name: 'approve',
    weight: 24,
    targets: (model) =>
      submittedRequests(model).filter(({ request }) =>
        model.configsOf([request.receiver]).some(({ rule }) => rule.demand.check === 'required-approvals'),
      ),
    async run({ work, request }, { model, world, flag }) {
      const approver = flag ? 'steward' : 'curator';
      world.story.push(`  as the ${approver}`);
      await act(world[approver], request, 'approve');
      request.approvals.set(approver, work.judgedBy(request).state);
      model.refresh(work, work.live);
      return {};
    },
  }),
  operation({
    name: 'look, with no right to the draft, at',
    weight: 14,
    targets: (model) =>
      submittedRequests(model).filter(
        ({ work }) => work.drafts.length > 0 && !curatorsReadDrafts(work) && work.wishes.length === 0,
      ),
    async run({ request }, { world }) {
      const { hits, published_hits = [] } = await world.curator.get(`/requests/${request.id}/checks`);
      expect([...hits, ...published_hits].filter(({ is_draft }) => is_draft)).toEqual([]);
      return {};
    },
  }),
];
