import { query } from '../support/database.js';
import { useServer } from '../support/server.js';
import { useSmtp } from '../support/smtp.js';
import {
  act,
  addMember,
  askReview,
  makeCommunity,
  makeDraft,
  requiring,
  RESTRICTED,
  submitReview,
  submitted,
} from '../support/steps.js';

const smtp = useSmtp();
const server = useServer(() => ({
  env: { SMTP_URL: smtp.url, IMPRIMATUR_MAIL_FROM: 'Data desk <desk@example.org>' },
}));
const saying = (content) => ({ payload: { content } });

/** Exactly these people have had a mail since the last look, one each. */
async function expectMail(subject, ...people) {
  await server.settle();
  const mails = smtp.mails.splice(0);
  expect(mails.map((mail) => [mail.recipients.join(), mail.subject]).sort()).toEqual(
    people.map(({ email }) => [email, subject]).sort(),
  );
  return mails;
}
const expectNoMail = () => expectMail('');

test.each([
  ['accept', 'Accepted'],
  ['decline', 'Declined'],
])('the other side hears of a submit, of comments and of the %s', async (action, outcome) => {
  const community = await makeCommunity(server);
  await addMember(community.owner, community.id, await server.user('Reader'), 'reader');
  const owner = await server.user('Researcher');
  const { request } = await submitted(owner, community, { title: 'Tides' });
  const [first, second] = await expectMail('Please review: Tides', community.owner, community.curator);
  expect(first).toMatchObject({ from: { name: 'Data desk', address: 'desk@example.org' } });
  expect(first.text).toBe(
    `Researcher asks you to review the submission "Tides" to "Ocean data".\n\n${request.links.self_html}\n`,
  );
  expect(first.html).toBeUndefined();
  expect(first.messageId).not.toBe(second.messageId);

  await community.curator.post(request.links.comments, saying('<p>Is depth &lt; <b>5</b> m?</p>'), 201);
  const [question] = await expectMail('New comment: Tides', owner);
  expect(question.text).toContain('\n> Is depth < 5 m?\n');
  await owner.post(request.links.comments, saying('Yes.'), 201);
  await expectMail('New comment: Tides', community.owner, community.curator);

  await act(community.curator, request, action, 200, saying('Thank you.'));
  const [verdict] = await expectMail(`${outcome}: Tides`, owner);
  expect(verdict.text).toContain('\n> Thank you.\n');
  expect(verdict.references).toBe(first.references);
});

test('a refused submit, a comment before submitting and a cancel send nothing', async () => {
  const community = await makeCommunity(server, [requiring('rights')]);
  const owner = await server.user('Researcher');
  const { id } = await makeDraft(owner);
  const review = await askReview(owner, id, community.id);
  await submitReview(owner, id, 400);
  await owner.post(review.links.comments, saying('A note to myself.'), 201);
  await expectNoMail();

  const { request } = await submitted(owner, community, { title: 'Tides', rights: [{ id: 'cc0-1.0' }] });
  await expectMail('Please review: Tides', community.owner, community.curator);
  await act(owner, request, 'cancel');
  await expectNoMail();
});

test('a direct publish asks nobody to review, and does not tell whoever did it', async () => {
  const community = await makeCommunity(server, [], { access: { review_policy: 'open' } });
  await submitted(community.curator, community, { title: 'Tides' });
  await expectMail('Accepted: Tides', community.owner);
});

test("a parent's curators hear of an applicant", async () => {
  const parent = await makeCommunity(server, [], { children: { allow: true } });
  const applicant = await server.user('Applicant');
  const body = { community: { slug: 'reefs', title: 'Reefs' } };
  await applicant.post(`/communities/${parent.id}/actions/join-request`, body, 201);
  await expectMail('Please review: Reefs', parent.owner, parent.curator);
});

test('a title adds no header and no recipient', async () => {
  const community = await makeCommunity(server);
  const title = 'Größe\r\nBcc: other@example.org\r\n\r\nbody';
  await submitted(community.curator, community, { title });
  const [mail] = await expectMail('Please review: Größe Bcc: other@example.org body', community.owner);
  expect(mail.headers.map(({ key }) => key)).not.toContain('bcc');
});

describe('without SMTP_URL', () => {
  const plain = useServer();

  test('no mail is queued', async () => {
    await submitted(await plain.user('Researcher'), await makeCommunity(plain));
    expect(await query(plain.databaseUrl, `SELECT name FROM outbox WHERE lane = 'mail'`)).toEqual([]);
  });
});

test('a restricted community is not named to a submitter who has left it', async () => {
  const community = await makeCommunity(server, [], { access: { visibility: 'restricted' } });
  const owner = await server.user('Researcher');
  await addMember(community.owner, community.id, owner, 'reader');
  const { request } = await submitted(owner, community, { title: 'Tides' }, RESTRICTED);
  const [asking] = await expectMail('Please review: Tides', community.owner, community.curator);
  expect(asking.text).toContain('Ocean data');

  await owner.delete(`/communities/${community.id}/members`, { members: [{ type: 'user', id: owner.id }] });
  await act(community.curator, request, 'decline');
  const [verdict] = await expectMail('Declined: Tides', owner);
  expect(verdict.text).not.toContain('Ocean data');
});
