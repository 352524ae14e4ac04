import { dismiss, needing, recordRun, waive } from '../curation/moves.js';
import { DESCRIBED, edit, leave } from '../lifecycle/moves.js';
import { audited, importRecords, multiply } from '../oversight/steps.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import { accepted, act, amend, makeCommunity, publish, requiring, submitted } from '../support/steps.js';
import { assign, inboxOf, requestChanges, saying } from './moves.js';

const smtp = useSmtp();
const server = useServer(() => ({ env: { SMTP_URL: smtp.url, IMPRIMATUR_MAIL_FROM: 'desk@example.org' } }));
let owner;
beforeEach(async () => {
  owner = await server.user('Rosa Researcher');
});

const typesOf = async (who) => (await inboxOf(who)).map(({ type }) => type);
const unreadOf = async (who) => (await who.get('/user/notifications')).unread;
async function mailsTo({ email }) {
  await server.settle();
  return smtp.mails.filter(({ recipients }) => recipients.includes(email));
}

test('each side finds in its inbox what mail says, and marks it read', async () => {
  const community = await makeCommunity(server);
  const { curator } = community;
  const { request } = await submitted(owner, community);
  const steps = [
    () => assign(community.owner, request, curator.id),
    () => requestChanges(curator, request),
    () => act(owner, request, 'resubmit'),
    () => community.owner.post(request.links.comments, saying('Looks <b>fine</b>.'), 201),
  ];
  for (const step of steps) await step();
  expect([await typesOf(curator), await typesOf(owner)]).toEqual([
    ['submitted', 'assigned', 'resubmitted', 'commented'],
    ['changes_requested', 'commented'],
  ]);
  expect([(await mailsTo(curator)).length, (await mailsTo(owner)).length]).toEqual([4, 2]);
  const [first] = await inboxOf(owner);
  expect(first).toMatchObject({
    message: 'Curator asks you for changes to the submission "Tide gauge readings" to "Ocean data".',
    excerpt: 'Please mend it.',
    is_read: false,
    links: { self_html: request.links.self_html },
  });

  await curator.post('/user/notifications/actions/read', { id: first.id });
  expect(await owner.post('/user/notifications/actions/read', { id: first.id })).toEqual({ unread: 1 });
  expect(await owner.post('/user/notifications/actions/read', { request_id: request.id })).toEqual({
    unread: 0,
  });
  await act(community.owner, request, 'accept');
  expect([await unreadOf(owner), await unreadOf(curator)]).toEqual([1, 1]);
  expect(await owner.post('/user/notifications/actions/read')).toEqual({ unread: 0 });
});

test('it shows no deleted comment, nothing to a former curator, and no call to review what needed none', async () => {
  const community = await makeCommunity(server, [], { access: { review_policy: 'open' } });
  await submitted(community.owner, community);
  expect(await inboxOf(community.curator)).toMatchObject([{ type: 'accepted' }]);
  const { request } = await submitted(owner, community);
  await owner.delete((await owner.post(request.links.comments, saying('Rude words'), 201)).links.self);
  expect(JSON.stringify(await inboxOf(community.curator))).not.toContain('Rude');
  await dismiss(community, community.curator);
  expect(await community.curator.get('/user/notifications')).toMatchObject({ unread: 0, hits: { total: 0 } });
});

test('a removal is told to the owner with who did it, unless that was the owner', async () => {
  const community = await makeCommunity(server);
  const [first, second] = [await accepted(owner, community), await accepted(owner, community)];
  await leave(owner, first.id, community);
  await leave(community.curator, second.id, community);
  const message = 'Curator removed your record "Tide gauge readings" from "Ocean data".';
  expect((await inboxOf(owner)).slice(2)).toMatchObject([{ type: 'removed', message, record_id: second.id }]);
  expect((await mailsTo(owner)).filter(({ text }) => text.includes(message))).toHaveLength(1);
});

test('an audit is told to each owner once, without what is waived, mended or only a hint', async () => {
  const community = await makeCommunity(server);
  const other = await server.user('Other');
  const ids = [];
  for (const title of 'ABCD') ids.push((await accepted(owner, community, { title })).id);
  await accepted(other, community, DESCRIBED);
  await importRecords(server, community, [{}]);
  for (const config of [needing('description'), requiring('version', 'info')])
    await community.addConfig(config);
  await edit(owner, ids[2]);
  await waive(community.curator, (await owner.get(`/records/${ids[2]}/draft/checks`)).hits[0]);
  await publish(owner, ids[2]);
  expect((await recordRun(owner, ids[2])).verdict).toBe('waived');
  await multiply(server, community, 50);
  const audit = await audited(community);
  await edit(owner, ids[3]);
  await amend(owner, ids[3], DESCRIBED);
  await publish(owner, ids[3]);

  expect((await community.curator.post(audit.links.notify, undefined, 202)).links.notify).toBeUndefined();
  await community.owner.post(audit.links.notify, undefined, 409);
  const told = async (who) => (await inboxOf(who)).filter(({ type }) => type === 'audited');
  const mails = (await mailsTo(owner)).filter(({ subject }) => subject === 'Please mend 2 records');
  expect(mails).toMatchObject([{ text: expect.stringContaining('> Give the description.') }]);
  const [entry, ...more] = await told(owner);
  expect([entry.records.map(({ title }) => title).sort(), entry.records[0].messages, more]).toEqual([
    ['A', 'B'],
    ['Give the description.'],
    [],
  ]);
  expect(await told(other)).toEqual([]);
  expect(
    (await told(server.admin)).map(({ records, records_total }) => [records.length, records_total]),
  ).toEqual([[20, 251]]);
});

test('a record without runs shows what an audit found, until it or the config changes', async () => {
  const community = await makeCommunity(server, [needing('description')]);
  const [id] = await importRecords(server, community, [{}]);
  const badge = () => server.anonymous.get(`/records/${id}/badge.svg`);
  expect(await badge()).toContain('not checked');
  const audit = await audited(community);
  const run = await recordRun(community.curator, id);
  expect(run).toMatchObject({
    audit_id: audit.id,
    verdict: 'failed',
    result: { diagnostics: [{ message: 'Give the description.' }] },
  });
  expect(await community.curator.get(run.links.self)).toEqual(run);
  expect([await badge(), (await recordRun(server.anonymous, id)).result]).toEqual([
    expect.stringContaining('failed'),
    undefined,
  ]);
  await community.owner.put(community.configs[0].links.self, { order: 2 });
  expect(await badge()).toContain('not checked');
});
