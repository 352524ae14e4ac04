import { ask, DESCRIBED, edit, newVersion, published, statusOf } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { answersLater, callBack, failing, PASS, useService } from '../support/services.js';
import { accepted, act, amend, makeCommunity, publish, submitted } from '../support/steps.js';
import { draftRun, newMember, recordRun, waive } from './moves.js';

const server = useServer();
const service = useService();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
  await service.register(server.admin);
});
beforeEach(() => {
  service.behaviour = answersLater;
});

test.each([
  ['a direct publish', 'passes', 'accepted', { review_policy: 'members' }, PASS],
  [
    'a direct publish',
    'warns',
    'accepted',
    { review_policy: 'members' },
    failing('Hm.', { severity: 'warning' }),
  ],
  ['a direct publish', 'fails', 'submitted', { review_policy: 'members' }, failing()],
  ['an automatic accept', 'passes', 'accepted', { auto_accept: true }, PASS],
  [
    'an automatic accept',
    'warns',
    'submitted',
    { auto_accept: true },
    failing('Hm.', { severity: 'warning' }),
  ],
])(
  '%s waits for the service; when that %s, the review and the inclusion are %s',
  async (_, __, status, access, answer) => {
    const community = await makeCommunity(server, [service.config()], { access });
    const member = await newMember(server, community, 'reader');
    const id = await published(member);
    for (const entry of [
      await submitted(member, community),
      { id, request: await ask(member, id, community) },
    ]) {
      expect(entry.request.status).toBe('submitted');
      await callBack(await service.callAbout(entry.id), answer);
      expect(await statusOf(member, entry.request)).toBe(status);
    }
  },
);

test('a waiver of a crashed run lets that content in, and no other', async () => {
  service.behaviour = () => ({ body: 'nonsense' });
  const community = await makeCommunity(server, [service.config()]);
  const { id, request } = await submitted(owner, community);
  await server.settle();
  expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([{ code: 'crashed' }]);
  await waive(community.curator, await draftRun(owner, id));
  await act(community.curator, request, 'accept');
  await edit(owner, id);
  await amend(owner, id, DESCRIBED);
  await publish(owner, id, 400);
});

test('the waiver of an unfinished run covers what it then finds, and stays with a new version', async () => {
  service.behaviour = () => ({ body: PASS });
  const community = await makeCommunity(server, [service.config()]);
  const first = await submitted(owner, community);
  for (const title of ['One', 'Two', 'Three']) await amend(owner, first.id, { title });
  await server.settle();
  await act(community.curator, first.request, 'accept');

  service.behaviour = answersLater;
  const { id } = await newVersion(owner, first.id);
  await server.settle();
  await amend(owner, id, { publication_date: '2025' });
  await server.settle();
  const { waiver } = await waive(community.curator, await draftRun(owner, id));
  await callBack(service.callsAbout(id).at(-1), failing());
  await publish(owner, id);
  expect(await recordRun(owner, id)).toMatchObject({ outcome: 'failed', blocking: false, waiver });
});

test("a service's waived error stays waived when it says the same again, but not when it says more", async () => {
  const community = await makeCommunity(server);
  const { id } = await accepted(owner, community);
  await community.addConfig(service.config());
  await edit(owner, id);
  await callBack(await service.callAbout(id), failing('No units.'));
  await waive(community.curator, await draftRun(owner, id));

  await amend(owner, id, { title: 'Retitled' });
  expect((await publish(owner, id, 400)).errors).toMatchObject([{ code: 'pending' }]);
  await callBack(await service.callAbout(id, 2), {
    diagnostics: [{ message: 'No units.' }, { message: 'No dates.' }],
  });
  expect((await publish(owner, id, 400)).errors).toMatchObject([{ messages: ['No dates.'] }]);
  await amend(owner, id, DESCRIBED);
  await callBack(await service.callAbout(id, 3), failing('No units.'));
  await publish(owner, id);
});
