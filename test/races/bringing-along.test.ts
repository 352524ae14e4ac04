import { edit, join, leave, PARENT, PRIVATE } from '../lifecycle/moves.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { accepted, addMember, makeCommunity, recordBody, RESTRICTED } from '../support/steps.js';
import { communitiesOf, holding, publishedAs, publishing, useRaceServer } from './race.js';

const server = useRaceServer();

const waitingForLocks = async () =>
  (
    await query(
      server.databaseUrl,
      `SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    )
  ).length;

test('a record that leaves the child and opens up while the job runs is not brought into a restricted parent as public', async () => {
  const owner = await server.user('Researcher');
  const [parent, child] = [
    await makeCommunity(server, [], { ...PARENT, ...PRIVATE }),
    await makeCommunity(server),
  ];
  for (const member of [child.owner, owner]) await addMember(parent.owner, parent.id, member, 'reader');
  const { id } = await accepted(owner, child, {}, RESTRICTED);
  const draft = await edit(owner, id);
  await owner.put(draft.links.self, recordBody({}, { access: { record: 'public', files: 'public' } }));

  // The job has chosen the record by the time that it waits for this row, which is never committed.
  const barrier = `INSERT INTO record_communities VALUES ('${draft.parent.id}', '${parent.id}', true, now())`;
  let escape;
  await holding(server, barrier, async () => {
    await join(parent, child);
    await eventually(async () => expect(await waitingForLocks()).toBe(1));
    let over = false;
    escape = leave(owner, id, child)
      .then(publishing(owner, id))
      .finally(() => (over = true));
    await eventually(async () => expect(over || (await waitingForLocks()) === 2).toBe(true));
  });

  const { status } = await escape;
  await server.settle();
  expect({
    status,
    in: await communitiesOf(owner, id),
    record: (await publishedAs(owner, id)).access.record,
  }).toEqual({ status: 400, in: [parent.id], record: 'restricted' });
});
