import { Embargoes1797915600000 } from '../../migrations/1797915600000-embargoes.js';
import { ask, edit, expectIn, include, PRIVATE, published } from '../lifecycle/moves.js';
import { inboxOf } from '../review/moves.js';
import { found } from '../search/moves.js';
import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import {
  act,
  addMember,
  amend,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  upload,
} from '../support/steps.js';

const smtp = useSmtp();
const server = useServer(() => ({ env: { SMTP_URL: smtp.url } }));
let owner;
beforeEach(async () => {
  owner = await server.user('Owner');
});

const dayIn = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const embargoed = (until: unknown, record = 'restricted', active: unknown = true) => ({
  access: { record, files: 'restricted', embargo: { active, until, reason: 'In press' } },
});
const accessOf = async (id: string) => (await owner.get(`/records/${id}`)).access;
const news = async () => (await inboxOf(owner)).filter(({ type }) => type.startsWith('embargo'));
const tick = () => server.runScheduled('records.end-embargoes');

/** As if the days had passed: only the stored day moves. */
async function reachDayOf(id: string) {
  await query(server.databaseUrl, `UPDATE records SET embargo_end = '${dayIn(0)}' WHERE id = '${id}'`);
  await tick();
}

test.each([
  embargoed(undefined),
  embargoed('next spring'),
  embargoed('2031-02-30'),
  embargoed('2031'),
  embargoed('2031-01-31', 'public', 'true'),
  { access: { embargo: { active: 'true', until: '2031-01-31' } } },
  { access: { embargo: true } },
])('%j is an error on access.embargo', async (sections) => {
  const { id, errors } = await makeDraft(owner, {}, sections);
  expect(errors).toMatchObject([{ field: 'access.embargo' }]);
  expect((await publish(owner, id, 400)).errors).toEqual(errors);
});

test('it lifts on its day and no sooner, whatever the checks say, and the owner is told once', async () => {
  const community = await makeCommunity(server);
  const { id } = await makeDraft(
    owner,
    { title: 'Narwhal' },
    { ...embargoed(dayIn(2)), files: { enabled: true } },
  );
  await upload(owner, id, 'a.txt', 'tusks');
  const { revision_id } = await publish(owner, id);
  await include(owner, id, community);
  await community.addConfig(requiring('publisher'));
  await tick();
  await server.anonymous.get(`/records/${id}`, 401);

  await reachDayOf(id);
  await tick();
  const record = await server.anonymous.get(`/records/${id}`);
  expect(record.access).toEqual({
    record: 'public',
    files: 'public',
    status: 'open',
    embargo: { active: false, until: dayIn(2), reason: 'In press' },
  });
  expect(record.revision_id).toBeGreaterThan(revision_id);
  expect(await server.anonymous.get(`/records/${id}/files/a.txt/content`)).toBe('tusks');
  expect(await found(server.anonymous, 'narwhal', '/records?file_type=txt')).toEqual([id]);
  expect(await news()).toMatchObject([{ type: 'embargo_lifted', record_id: id }]);
  expect(smtp.mails.filter(({ subject }) => subject === 'Embargo lifted: Narwhal')).toMatchObject([
    { recipients: [owner.email] },
  ]);
});

test('an open edit opens with it, unless it has changed the access', async () => {
  const [plain, extended] = [
    await published(owner, {}, embargoed(dayIn(2))),
    await published(owner, {}, embargoed(dayIn(2))),
  ];
  await amend(owner, (await edit(owner, plain)).id, { title: 'Edited meanwhile' });
  await owner.put(`/records/${extended}/draft`, {
    ...(await edit(owner, extended)),
    ...embargoed(dayIn(30)),
  });
  for (const id of [plain, extended]) await reachDayOf(id);
  const opened = await owner.get(`/records/${plain}`);
  expect(opened.metadata.title).not.toBe('Edited meanwhile');
  const edited = await publish(owner, plain);
  expect([edited.metadata.title, edited.access.record, edited.revision_id > opened.revision_id]).toEqual([
    'Edited meanwhile',
    'public',
    true,
  ]);
  expect((await publish(owner, extended)).access.status).toBe('embargoed');
});

test('an open inclusion is judged on the opened record', async () => {
  const checks = [
    { type: 'comparison', left: { type: 'field', path: 'access.record' }, operator: '==', right: 'public' },
  ];
  const community = await makeCommunity(server, [
    { check_id: 'metadata', params: { rules: [{ id: 'open', level: 'error', checks }] } },
  ]);
  const id = await published(owner, {}, embargoed(dayIn(2)));
  const request = await ask(owner, id, community);
  await act(community.curator, request, 'accept', 400);
  await reachDayOf(id);
  expect((await owner.get(`/requests/${request.id}`)).checks_state).toBe('ready');
  await act(community.curator, request, 'accept');
});

test('the owner is asked, once, if the day had passed at the publish or the import', async () => {
  const id = await published(owner, {}, embargoed(dayIn(0)));
  const community = await makeCommunity(server);
  const { processed } = await server.admin.post(`/communities/${community.id}/actions/import`, {
    records: [recordBody({}, { id: 'old', ...embargoed('2020-01-01') })],
  });
  await tick();
  await publish(owner, (await edit(owner, id)).id);
  await tick();
  for (const each of [id, processed[0].id]) await server.anonymous.get(`/records/${each}`, 401);
  expect(await news()).toMatchObject([
    { type: 'embargo_due', message: expect.stringContaining('had already passed') },
  ]);
  expect(await inboxOf(server.admin)).toMatchObject([{ type: 'embargo_due', record_id: processed[0].id }]);
});

test('it puts no public record into a restricted community', async () => {
  const community = await makeCommunity(server, [], PRIVATE);
  await addMember(community.owner, community.id, owner, 'reader');
  const id = await published(owner, {}, embargoed(dayIn(2)));
  await include(owner, id, community);
  await reachDayOf(id);
  expect((await accessOf(id)).record).toBe('restricted');
  await expectIn(owner, id, community);
  expect(await news()).toMatchObject([
    { type: 'embargo_due', message: expect.stringContaining('restricted community') },
  ]);
});

test('an upgrade lifts on their day only the embargoes that still have one ahead', async () => {
  const ids = {};
  for (const until of [dayIn(9), '2020-01-01', 'next spring', '2099-02-30']) {
    ids[until] = await published(owner, {}, embargoed('2098-01-01'));
    await query(
      server.databaseUrl,
      `UPDATE records SET content = replace(content::text, '2098-01-01', '${until}')::json WHERE id = '${ids[until]}'`,
    );
  }
  await new Embargoes1797915600000().up({
    query: (statements) =>
      query(server.databaseUrl, `ALTER TABLE records DROP embargo_end, DROP embargo_plan; ${statements}`),
  } as never);
  await tick();
  expect((await news()).map(({ record_id }) => record_id).sort()).toEqual(
    [ids['2020-01-01'], ids['next spring']].sort(),
  );
  for (const until of [dayIn(9), '2099-02-30']) await reachDayOf(ids[until]);
  const opened = await Promise.all(Object.values(ids).map(async (id: string) => (await accessOf(id)).record));
  expect(opened).toEqual(['public', 'restricted', 'restricted', 'restricted']);
});
