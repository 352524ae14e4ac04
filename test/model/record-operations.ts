import { act, askReview, recordBody, RESTRICTED } from '../support/steps.js';
import { operation } from './command.js';
import { type Content, lets, type Model, type Request, type Revision, Work } from './model.js';
import type { World } from './world.js';

const PUBLIC = { access: { record: 'public', files: 'public' } };

function bodyOf(world: World, { keys, isPublic }: Content) {
  world.story.push(`  ${isPublic ? 'public' : 'restricted'}, with [${keys.join(', ')}]`);
  return recordBody(Object.fromEntries(keys.map((key) => [key, 'Given'])), isPublic ? PUBLIC : RESTRICTED);
}

function addDraft(model: Model, work: Work, id: string, content: Content) {
  const draft: Revision = { id, content, due: new Map() };
  work.drafts.push(draft);
  model.refresh(work, [draft]);
  return draft;
}

async function save(model: Model, world: World, work: Work, draft: Revision, content: Content) {
  await world.author.put(`/records/${draft.id}/draft`, bodyOf(world, content));
  draft.content = content;
  model.refresh(work, [draft]);
}

function kindOf(work: Work, draft: Revision) {
  if (work.versions.length === 0) return 'first draft';
  return work.versionEditedBy(draft) ? 'edit' : 'new version';
}

const drafts = ({ works }: Model) =>
  works.flatMap((work) =>
    work.drafts.map((draft) => ({ work, draft, label: `the ${kindOf(work, draft)} of ${work.name}` })),
  );

const requests = ({ works }: Model) =>
  works.flatMap((work) =>
    work.requests.map((request) => ({
      work,
      request,
      label: `the ${request.type} of ${work.name} by ${request.receiver.name}`,
    })),
  );

const submittedRequests = (model: Model) => requests(model).filter(({ request }) => request.submitted);

const pairs = ({ works, communities }: Model) =>
  works.flatMap((work) =>
    communities.map((community) => ({ work, community, label: `${work.name}, ${community.name}` })),
  );

/** Unless a review is required, the author's submissions are accepted in the same step if the gate allows. */
function goDirectly(model: Model, world: World, work: Work, request: Request, direct: boolean) {
  if (!direct) return { status: 'submitted', outcomes: [] };
  world.story.push('  directly');
  const verdict = model.accept(work, request);
  return { status: lets(verdict) ? 'accepted' : 'submitted', outcomes: [`direct publish: ${verdict}`] };
}

const ending = (action: string, by: 'author' | 'steward') =>
  operation({
    name: action,
    weight: 1,
    targets: submittedRequests,
    async run({ work, request }, { world }) {
      await act(world[by], request, action);
      work.close(request);
      return {};
    },
  });

export const recordOperations = [
  operation({
    name: 'create',
    weight: 5,
    targets: ({ works }) =>
      works.length < 4 && works.every(({ versions }) => versions.length > 0) ? [{ label: 'a draft' }] : [],
    async run(_, { model, world, content }) {
      const { id } = await world.author.post('/records', bodyOf(world, content), 201);
      const work = new Work(id, world.name('record'));
      model.works.push(work);
      addDraft(model, work, id, content);
      return {};
    },
  }),
  operation({
    name: 'save',
    weight: 4,
    targets: drafts,
    async run({ work, draft }, { model, world, content }) {
      await save(model, world, work, draft, content);
      return {};
    },
  }),
  operation({
    name: 'change the access of',
    weight: 1,
    targets: drafts,
    async run({ work, draft }, { model, world }) {
      await save(model, world, work, draft, { ...draft.content, isPublic: !draft.content.isPublic });
      return {};
    },
  }),
  operation({
    name: 'discard',
    weight: 1,
    targets: drafts,
    async run({ work, draft }, { model, world }) {
      const underReview = work.review?.submitted;
      await world.author.delete(`/records/${draft.id}/draft`, undefined, underReview ? 409 : 204);
      if (!underReview) work.drafts = work.drafts.filter((other) => other !== draft);
      model.works = model.works.filter(({ live }) => live.length > 0);
      return {};
    },
  }),
  operation({
    name: 'ask for a review:',
    weight: 8,
    targets: (model) => pairs(model).filter(({ work }) => work.versions.length === 0 && !work.review),
    async run({ work, community }, { model, world }) {
      const { id } = await askReview(world.author, work.id, community.id);
      work.requests.push({ id, type: 'review', receiver: community, submitted: false });
      model.refresh(work, work.live);
      return {};
    },
  }),
  operation({
    name: 'drop',
    weight: 1,
    targets: (model) => requests(model).filter(({ request }) => !request.submitted),
    async run({ work, request }, { world }) {
      await world.author.delete(`/records/${work.id}/draft/review`);
      work.close(request);
      return {};
    },
  }),
  operation({
    name: 'submit',
    weight: 7,
    targets: (model) => requests(model).filter(({ request }) => !request.submitted),
    async run({ work, request }, { model, world, flag: direct, target }) {
      const byRequest = target >= 30;
      const path = byRequest
        ? `/requests/${request.id}/actions/submit`
        : `/records/${work.id}/draft/actions/submit-review`;
      const answer = await world.author.send('POST', path, { require_review: !direct });
      const verdict = model.submit(work, request);
      if (!lets(verdict)) return { outcomes: [`submit: ${verdict}`], answer: [answer, { status: 400 }] };
      const { status, outcomes } = goDirectly(model, world, work, request, direct);
      return {
        outcomes: ['submit: passed', ...outcomes],
        answer: [answer, { status: byRequest ? 200 : 202, body: { status } }],
      };
    },
  }),
  operation({
    name: 'accept',
    weight: 6,
    targets: submittedRequests,
    async run({ work, request }, { model, world }) {
      const answer = await world.steward.send('POST', `/requests/${request.id}/actions/accept`);
      const verdict = model.accept(work, request);
      return {
        outcomes: [`accept ${request.type}: ${verdict}`],
        answer: [answer, { status: lets(verdict) ? 200 : 400 }],
      };
    },
  }),
  ending('decline', 'steward'),
  ending('cancel', 'author'),
  operation({
    name: 'publish',
    weight: 7,
    targets: (model) => drafts(model).filter(({ work }) => !work.review),
    async run({ work, draft }, { model, world }) {
      const answer = await world.author.send('POST', `/records/${draft.id}/draft/actions/publish`);
      const kind = kindOf(work, draft);
      const verdict = model.publish(work, draft);
      const despiteInclusion =
        lets(verdict) &&
        model.brokenBy(
          draft.content,
          work.requests.map(({ receiver }) => receiver),
        ).length > 0;
      return {
        outcomes: [
          `publish: ${verdict}`,
          `publish ${kind}: ${verdict}`,
          ...(despiteInclusion ? ['publish: passed despite a failing inclusion'] : []),
        ],
        answer: [answer, { status: lets(verdict) ? 202 : 400 }],
      };
    },
  }),
  operation({
    name: 'try to publish',
    weight: 1,
    targets: (model) => drafts(model).filter(({ work }) => work.review),
    async run({ draft }, { world }) {
      const { status } = await world.author.send('POST', `/records/${draft.id}/draft/actions/publish`);
      // The draft may be unfit as well as under review, and either cause may be named.
      expect([400, 409]).toContain(status);
      return {};
    },
  }),
  operation({
    name: 'edit',
    weight: 3,
    targets: ({ works }) =>
      works.flatMap((work) =>
        work.versions
          .map((version, index) => ({ work, version, label: `version ${index + 1} of ${work.name}` }))
          .filter(({ version }) => !work.drafts.some(({ id }) => id === version.id)),
      ),
    async run({ work, version }, { model, world, content, flag }) {
      await world.author.post(`/records/${version.id}/draft`, undefined, 201);
      const draft = addDraft(model, work, version.id, version.content);
      if (flag) await save(model, world, work, draft, content);
      return {};
    },
  }),
  operation({
    name: 'make a new version of',
    weight: 2,
    targets: ({ works }) =>
      works
        .filter((work) => work.versions.length > 0 && work.drafts.every((each) => work.versionEditedBy(each)))
        .map((work) => ({ work, label: work.name })),
    async run({ work }, { model, world, content }) {
      const { id } = await world.author.post(`/records/${work.id}/versions`, undefined, 201);
      const draft = addDraft(model, work, id, work.versions.at(-1).content);
      await world.requireAsModelled(model, work);
      // A new version needs a publication date of its own.
      await save(model, world, work, draft, content);
      return {};
    },
  }),
  operation({
    name: 'ask for an inclusion:',
    weight: 4,
    targets: (model) =>
      pairs(model).filter(
        ({ work, community }) =>
          work.versions.length > 0 &&
          !work.communities.has(community) &&
          !work.requests.some(({ receiver }) => receiver === community),
      ),
    async run({ work, community }, { model, world, flag: direct }) {
      const answer = await world.author.post(`/records/${work.id}/communities`, {
        communities: [{ id: community.id, require_review: !direct }],
      });
      const id = answer.processed?.[0]?.request_id;
      const request: Request = { id, type: 'inclusion', receiver: community, submitted: true };
      const verdict = model.askInclusion(work, request);
      if (!lets(verdict))
        return { outcomes: [`inclusion: ${verdict}`], answer: [answer, { processed: [], errors: [{}] }] };
      const { status, outcomes } = goDirectly(model, world, work, request, direct);
      return { outcomes, answer: [answer, { processed: [{ request: { status } }] }] };
    },
  }),
  operation({
    name: 'remove:',
    weight: 2,
    targets: (model) => pairs(model).filter(({ work, community }) => work.communities.has(community)),
    async run({ work, community }, { world, flag: byOwner }) {
      const answer = await (byOwner
        ? world.author.delete(`/records/${work.id}/communities`, { communities: [{ id: community.id }] }, 200)
        : world.steward.delete(`/communities/${community.id}/records`, { records: [{ id: work.id }] }, 200));
      if ([...work.communities].some(({ parent }) => parent === community))
        return { outcomes: ['remove: refused while in a child'], answer: [answer, { errors: [{}] }] };
      work.communities.delete(community);
      return { outcomes: ['remove: passed'], answer: [answer, { processed: [{}] }] };
    },
  }),
];
