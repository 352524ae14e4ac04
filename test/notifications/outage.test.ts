import { Log } from '#kernel';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { SMTP_PASSWORD, useSmtp } from '../support/smtp.js';
import { act, addMember, makeCommunity, submitted } from '../support/steps.js';

const smtp = useSmtp();
const server = useServer(() => ({ env: { SMTP_URL: smtp.url, IMPRIMATUR_LOG_LEVEL: 'silent' } }));
const run = (statement) => query(server.databaseUrl, statement);

afterEach(() => run('DELETE FROM outbox'));

/** The mail jobs, once there are so many and each has failed. */
const failures = (count) =>
  eventually(async () => {
    const jobs = await run(`SELECT * FROM outbox WHERE lane = 'mail' AND last_error IS NOT NULL`);
    expect(jobs).toHaveLength(count);
    return jobs;
  });

/** Queues one mail, to the community's owner. */
async function submitAsCurator() {
  const community = await makeCommunity(server);
  await submitted(community.curator, community);
  return community.owner;
}

test('an outage delays mail and nothing else', async () => {
  const community = await makeCommunity(server);
  const owner = await server.user('Researcher');
  const { id, request } = await submitted(owner, community, { title: 'Tides' });
  await server.settle();
  smtp.mails = [];

  await smtp.stop();
  await act(community.curator, request, 'accept');
  await server.anonymous.get(`/records/${id}`);
  expect(await failures(1)).toMatchObject([
    { failed: false, last_error: expect.stringContaining('ECONNREFUSED') },
  ]);

  const threeDays = 3 * 24 * 6;
  await run(`UPDATE outbox SET attempts = ${threeDays}, last_error = NULL, due = now()`);
  expect(await failures(1)).toMatchObject([{ failed: false, attempts: threeDays + 1 }]);

  await smtp.start();
  await run('UPDATE outbox SET due = now()');
  await server.settle();
  expect(smtp.mails).toMatchObject([{ recipients: [owner.email], subject: 'Accepted: Tides' }]);
});

test('whoever is deactivated or loses sight of the request while mail waits gets none', async () => {
  const { id, owner, curator } = await makeCommunity(server);
  const leaver = await server.user('Leaver');
  await addMember(owner, id, leaver, 'curator');
  smtp.refusals.sender = 451;
  await submitted(await server.user('Researcher'), { id });
  await failures(3);
  await server.admin.put(`/admin/users/${curator.id}`, { active: false });
  await owner.delete(`/communities/${id}/members`, { members: [{ type: 'user', id: leaver.id }] });
  smtp.refusals = {};
  await server.settle();
  expect(smtp.mails).toMatchObject([{ recipients: [owner.email] }]);
});

test('a repeat has the same Message-ID', async () => {
  smtp.refusals.message = 451;
  await submitAsCurator();
  await failures(1);
  smtp.refusals = {};
  await server.settle();
  expect(smtp.mails.length).toBeGreaterThan(1);
  expect([...new Set(smtp.mails.map((mail) => mail.messageId))]).toEqual([
    expect.stringMatching(/^<.+@localhost>$/),
  ]);
});

test.each([
  ['recipient', 550, true],
  ['message', 554, true],
  ['recipient', 450, false],
  ['recipient', 530, false],
  ['sender', 553, false],
  ['login', 535, false],
])('a %s refused with %i: gives up is %s', async (stage, code, failed) => {
  smtp.refusals[stage] = code;
  await submitAsCurator();
  expect(await failures(1)).toMatchObject([{ failed, last_error: expect.stringContaining(`${code} `) }]);
  smtp.refusals = {};
  await server.settle();
  expect(await run(`SELECT id FROM outbox WHERE lane = 'mail'`)).toHaveLength(failed ? 1 : 0);
});

test('the password is neither logged nor stored, even if the server repeats it', async () => {
  const warn = jest.spyOn(server.app.get(Log), 'warn');
  smtp.refusals.login = 535;
  await submitAsCurator();
  const [job] = await failures(1);
  for (const text of [job.last_error, JSON.stringify(warn.mock.calls)]) {
    expect(text).toContain('No such login *** ***');
    expect(text).not.toContain(SMTP_PASSWORD);
  }
});
