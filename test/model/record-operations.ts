import { act, askReview, recordBody, RESTRICTED } from '../support/steps.js';
import { operation } from './command.js';
import { type Fields, inWords } from './content.js';
import { isDeferred } from './demands.js';
import { addFile, importFiles } from './file-operations.js';
import { lets, type Model } from './model.js';
import { objections } from './oracle.js';
import { drafts, kindOf, pairs, requests, submittedRequests } from './targets.js';
import { change, type Community, type Judged, type Request, type Revision, Work } from './work.js';
import type { World } from './world.js';

const PUBLIC = { access: { record: 'public', files: 'public' } };
const NOTES = { internal_notes: [{ note: 'For editors only.' }] };

/** The title tells the service whose call it is. */
function bodyOf(world: World, title: string, fields: Fields, withFiles: boolean) {
  world.story.push(`  ${inWords({ ...fields, files: [] })}`);
  return recordBody(
    { title, ...Object.fromEntries(fields.keys.map((key) => [key, 'Given'])) },
    {
      ...(fields.isPublic ? PUBLIC : RESTRICTED),
      ...(fields.hasNotes && NOTES),
      files: { enabled: withFiles },
    },
  );
}

function addDraft(model: Model, work: Work, id: string, { content, state = Symbol() }: Partial<Judged>) {
  const draft: Revision = { id, content, state, due: new Map(), runs: new Map() };
  work.drafts.push(draft);
  model.refresh(work, [draft]);
  return draft;
}

async function save(model: Model, world: World, work: Work, draft: Revision, fields: Fields) {
  const body = bodyOf(world, work.name, fields, draft.content.files.length > 0);
  await world.author.put(`/records/${draft.id}/draft`, body);
  change(draft, fields);
  model.refresh(work, [draft]);
}

export function requestTo(receiver: Community, type: Request['type'], id: string): Request {
  return { id, type, receiver, submitted: type === 'inclusion', approvals: new Map(), ticks: new Map() };
}

/** Unless a review is required, the author's submissions are accepted in the same step if the gate allows. */
function goDirectly(
  model: Model,
  world: World,
  work: Work,
  request: Request,
  direct: boolean,
  status: string,
) {
  if (!direct) return { status: 'submitted', outcomes: [] };
  world.story.push('  directly');
  const verdict = model.accept(work, request, status === 'accepted');
  if (model.configsOf([request.receiver]).some(({ rule }) => isDeferred(rule)))
    request.waitsIn = work.live[0].state;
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
    weight: 6,
    targets: ({ works }) =>
      works.length < 4 && works.every(({ versions }) => versions.length > 0) ? [{ label: 'a draft' }] : [],
    async run(_, { model, world, fields, file, target }) {
      const [name, withFiles] = [world.name('record'), target % 5 > 0];
      const { id } = await world.author.post('/records', bodyOf(world, name, fields, withFiles), 201);
      const work = new Work(id, name);
      model.works.push(work);
      const draft = addDraft(model, work, id, { content: { ...fields, files: [] } });
      if (withFiles) await addFile(world, draft, file);
      return {};
    },
  }),
  operation({
    name: 'save',
    weight: 7,
    targets: drafts,
    async run({ work, draft }, { model, world, fields }) {
      await save(model, world, work, draft, fields);
      return {};
    },
  }),
  operation({
    name: 'change the access of',
    weight: 2,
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
      const underReview = work.review?.submitted || work.requests.some((request) => request.draft === draft);
      await world.author.delete(`/records/${draft.id}/draft`, undefined, underReview ? 409 : 204);
      if (!underReview) work.dropDraft(draft);
      model.works = model.works.filter(({ live }) => live.length > 0);
      return {};
    },
  }),
  operation({
    name: 'ask for a review:',
    weight: 24,
    targets: (model) => pairs(model).filter(({ work }) => work.versions.length === 0 && !work.review),
    async run({ work, community }, { model, world }) {
      const { id } = await askReview(world.author, work.id, community.id);
      work.requests.push(requestTo(community, 'review', id));
      model.refresh(work, work.live);
      return {};
    },
  }),
  operation({
    name: 'drop',
    weight: 2,
    targets: (model) => requests(model).filter(({ request }) => !request.submitted),
    async run({ work, request }, { world }) {
      await world.author.delete(`/records/${work.id}/draft/review`);
      work.close(request);
      return {};
    },
  }),
  operation({
    name: 'submit',
    weight: 14,
    targets: (model) => requests(model).filter(({ request }) => !request.submitted),
    async run({ work, request }, { model, world, flag: direct, target }) {
      const byRequest = target >= 30;
      const path = byRequest
        ? `/requests/${request.id}/actions/submit`
        : `/records/${work.id}/draft/actions/submit-review`;
      const answer = await world.author.send('POST', path, { require_review: !direct });
      const verdict = model.submit(work, request);
      if (!lets(verdict)) return { outcomes: [`submit: ${verdict}`], answer: [answer, { status: 400 }] };
      const { status, outcomes } = goDirectly(model, world, work, request, direct, answer.body.status);
      return {
        outcomes: [`submit: ${verdict}`, ...outcomes],
        answer: [answer, { status: byRequest ? 200 : 202, body: { status } }],
      };
    },
  }),
  operation({
    name: 'accept',
    weight: 16,
    targets: submittedRequests,
    async run({ work, request }, { model, world }) {
      const answer = await world.steward.send('POST', `/requests/${request.id}/actions/accept`);
      const verdict = model.accept(work, request, answer.status === 200);
      if (request.draft && lets(verdict) && work.yetToAccept(request.draft).length === 0) {
        const isPublished = (await world.author.send('GET', `/records/${request.draft.id}`)).status === 200;
        model.publish(work, request.draft, isPublished);
      }
      const checks = model
        .configsOf([request.receiver])
        .filter(({ rule }) => rule.level === 'error')
        .map(({ rule }) => `accept under ${rule.demand.check}: ${lets(verdict) ? 'let in' : 'held'}`);
      return {
        outcomes: [`accept ${request.type}: ${verdict}`, `accept: ${verdict}`, ...checks],
        answer: [answer, { status: lets(verdict) ? 200 : 400 }],
      };
    },
  }),
  ending('decline', 'steward'),
  ending('cancel', 'author'),
  operation({
    name: 'publish',
    weight: 12,
    targets: (model) => drafts(model).filter(({ work }) => !work.review),
    async run({ work, draft }, { model, world }) {
      const answer = await world.author.send('POST', `/records/${draft.id}/draft/actions/publish`);
      const kind = kindOf(work, draft);
      if (kind === 'new version' && work.yetToAccept(draft).length > 0)
        return { outcomes: ['publish new version: not reviewed'], answer: [answer, { status: 409 }] };
      const verdict = model.publish(work, draft, answer.status === 202);
      const despiteInclusion =
        lets(verdict) &&
        model
          .configsOf(work.requests.map(({ receiver }) => receiver))
          .some((config) => objections(work, config, draft).length > 0);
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
    weight: 2,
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
    weight: 6,
    targets: ({ works }) =>
      works.flatMap((work) =>
        work.versions
          .map((version, index) => ({ work, version, label: `version ${index + 1} of ${work.name}` }))
          .filter(({ version }) => !work.drafts.some(({ id }) => id === version.id)),
      ),
    async run({ work, version }, { model, world, fields, flag }) {
      await world.author.post(`/records/${version.id}/draft`, undefined, 201);
      const draft = addDraft(model, work, version.id, version);
      if (flag) await save(model, world, work, draft, fields);
      return {};
    },
  }),
  operation({
    name: 'make a new version of',
    weight: 4,
    targets: ({ works }) =>
      works
        .filter(
          (work) =>
            [1, 2].includes(work.versions.length) && work.drafts.every((each) => work.versionEditedBy(each)),
        )
        .map((work) => ({ work, label: work.name })),
    async run({ work }, { model, world, fields, file, target }) {
      const { id } = await world.author.post(`/records/${work.id}/versions`, undefined, 201);
      const { content } = work.versions.at(-1);
      const draft = addDraft(model, work, id, { content: { ...content, files: [] } });
      await world.catchUp(model, []);
      await world.requireAsModelled(model, work);
      if (content.files.length > 0)
        await (target % 4 > 0 ? importFiles(world, work, draft) : addFile(world, draft, file));
      // A new version needs a publication date of its own.
      await save(model, world, work, draft, fields);
      return {};
    },
  }),
  operation({
    name: 'ask for an inclusion:',
    weight: 6,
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
      const [opened] = answer.processed;
      const request = requestTo(community, 'inclusion', opened?.request_id);
      const verdict = model.askInclusion(work, request);
      if (!lets(verdict))
        return { outcomes: [`inclusion: ${verdict}`], answer: [answer, { processed: [], errors: [{}] }] };
      const { status, outcomes } = goDirectly(model, world, work, request, direct, opened?.request.status);
      return { outcomes, answer: [answer, { processed: [{ request: { status } }] }] };
    },
  }),
  operation({
    name: 'remove:',
    weight: 3,
    targets: (model) => pairs(model).filter(({ work, community }) => work.communities.has(community)),
    async run({ work, community }, { world, flag: byOwner }) {
      const answer = await (byOwner
        ? world.author.delete(`/records/${work.id}/communities`, { communities: [{ id: community.id }] }, 200)
        : world.steward.delete(`/communities/${community.id}/records`, { records: [{ id: work.id }] }, 200));
      if ([...work.communities].some(({ parent }) => parent === community))
        return { outcomes: ['remove: refused while in a child'], answer: [answer, { errors: [{}] }] };
      work.communities.delete(community);
      work.requests = work.requests.filter(({ receiver }) => receiver !== community);
      return { outcomes: ['remove: passed'], answer: [answer, { processed: [{}] }] };
    },
  }),
];
