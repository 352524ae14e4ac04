import { approvals, askWaiver, draftRun, needing } from '../curation/moves.js';
import { ask, edit, include, join, newVersion, PARENT, published } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { accepted, act, amend, makeCommunity, makeDraft, publish, upload } from '../support/steps.js';

const server = useServer();
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

/** A config that always warns, and so quotes what stands at these paths. */
function quoting(...paths: string[]) {
  const checks = paths.map((path) => ({
    type: 'comparison',
    left: { type: 'field', path },
    operator: '==',
    right: 'never',
  }));
  return { check_id: 'metadata', params: { rules: [{ id: 'quote', level: 'warning', checks }] } };
}

test("a preview quotes neither a public record's restricted files nor its internal notes to a stranger", async () => {
  const { id } = await makeDraft(
    owner,
    { title: 'Open title' },
    {
      access: { record: 'public', files: 'restricted' },
      files: { enabled: true, default_preview: 'patients.csv' },
      internal_notes: [{ note: 'Confidential' }],
    },
  );
  await upload(owner, id, 'patients.csv');
  await publish(owner, id);
  const community = await makeCommunity(server);
  const preview = async (who) =>
    JSON.stringify(
      await who.post(`/communities/${community.id}/checks/actions/preview`, {
        ...quoting('metadata.title', 'files', 'internal_notes'),
        record: id,
      }),
    );

  const before = await preview(community.owner);
  expect(before).toContain('Open title');
  expect(before).not.toMatch(/patients|Confidential/);

  await include(owner, id, community);
  expect(await preview(community.owner)).toMatch(/patients.*Confidential/);
});

test("a published record's history quotes its earlier drafts only to those who read drafts", async () => {
  const home = await makeCommunity(server, [quoting('metadata.title')]);
  const { id } = await accepted(owner, home, { title: 'First' });
  const asked = await makeCommunity(server, [quoting('metadata.title')]);
  const request = await ask(owner, id, asked);
  await edit(owner, id);
  await amend(owner, id, { title: 'Never published' });
  await amend(owner, id, { title: 'Second' });
  await publish(owner, id);

  const history = `/records/${id}/checks?history=true`;
  for (const who of [owner, home.curator])
    expect(JSON.stringify(await who.get(history))).toContain('Never published');
  for (const path of [history, `/requests/${request.id}/checks?history=true`]) {
    const listing = await asked.curator.get(path);
    expect(listing.hits.filter(({ superseded }) => superseded).length).toBeGreaterThan(0);
    expect(JSON.stringify(listing)).toContain('Second');
    expect(JSON.stringify(listing)).not.toContain('Never published');
  }
});

test('a waiver request opens the draft that it is about, and no other of the record', async () => {
  const id = await published(owner);
  const asked = await makeCommunity(server, [needing('description'), quoting('metadata.title')]);
  const inclusion = await ask(owner, id, asked);
  const next = await newVersion(owner, id);
  await amend(owner, next.id, { title: 'Next year' });
  await edit(owner, id);
  await askWaiver(owner, await draftRun(owner, id));

  await asked.curator.get(`/records/${id}/draft`);
  for (const part of ['', '/files', '/checks'])
    await asked.curator.get(`/records/${next.id}/draft${part}`, 403);
  expect(JSON.stringify(await asked.curator.get(inclusion.links.checks))).not.toContain('Next year');
  const run = await draftRun(owner, next.id);
  await asked.curator.post(`/check-runs/${run.id}/actions/waive`, { reason: 'Unseen.' }, 403);
  const preview = { ...quoting('metadata.title'), record: next.id };
  await asked.owner.post(`/communities/${asked.id}/checks/actions/preview`, preview, 403);
});

test("a parent's approvals do not give away a request to its child", async () => {
  const id = await published(owner);
  const [parent, child, other] = [
    await makeCommunity(server, [], PARENT),
    await makeCommunity(server),
    await makeCommunity(server),
  ];
  await join(parent, child);
  for (const community of [parent, other]) await include(owner, id, community);
  await parent.addConfig(approvals({ count: 2 }));
  await act(parent.curator, await ask(owner, id, child), 'approve');

  for (const who of [owner, parent.curator])
    expect((await who.get(`/records/${id}/checks`)).summary).toMatchObject({ state: 'pending' });
  for (const who of [server.anonymous, other.curator])
    expect(await who.get(`/records/${id}/checks?history=true`)).toMatchObject({
      summary: { state: 'none' },
      hits: [],
    });
});
