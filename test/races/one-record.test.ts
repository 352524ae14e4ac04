import {
  act,
  makeCommunity,
  makeDraft,
  publish,
  recordBody,
  requiring,
  submitted,
  upload,
} from '../support/steps.js';
import {
  accepting,
  AT_FIRST_WRITE,
  atLockOf,
  communitiesOf,
  expectSerial,
  ORDERS,
  publishedAs,
  publishing,
  race,
  stateOf,
  statusesOf,
  useRaceServer,
} from './race.js';

const server = useRaceServer();
const DESCRIBED = { description: 'Hourly readings.' };
let owner;
beforeAll(async () => {
  owner = await server.user('Researcher');
});

describe.each(ORDERS)('%s (%#)', (order) => {
  test('a save that breaks a rule, against accept', async () => {
    const community = await makeCommunity(server, [requiring('description')]);
    const { id, request } = await submitted(owner, community, DESCRIBED);
    const answers = await race(server, order, [
      () => owner.send('PUT', `/records/${id}/draft`, recordBody()),
      accepting(community.curator, request),
    ]);
    const published = (await publishedAs(owner, id))?.metadata.description ?? null;
    expectSerial(
      order,
      { statuses: statusesOf(answers), state: await stateOf(owner, request), published },
      { statuses: [200, 400], state: 'submitted', published: null },
      { statuses: [404, 200], state: 'accepted', published: DESCRIBED.description },
    );
  });

  test('two accepts', async () => {
    const community = await makeCommunity(server, [requiring('description')]);
    const { id, request } = await submitted(owner, community, DESCRIBED);
    const answers = await race(server, order, [
      accepting(community.curator, request),
      accepting(community.owner, request),
    ]);
    expectSerial(order, statusesOf(answers), [200, 409], [409, 200]);
    expect((await owner.get(`/records/${id}/versions`)).hits.total).toBe(1);
    expect(await communitiesOf(owner, id)).toEqual([community.id]);
    const { hits } = await owner.get(`/requests/${request.id}/timeline`);
    expect(hits.hits.filter(({ payload }) => payload.event === 'accepted')).toHaveLength(1);
  });

  test('accept against cancel', async () => {
    const community = await makeCommunity(server);
    const { id, request } = await submitted(owner, community);
    const answers = await race(server, order, [
      accepting(community.curator, request),
      () => owner.send('POST', `/requests/${request.id}/actions/cancel`),
    ]);
    expectSerial(
      order,
      {
        statuses: statusesOf(answers),
        state: await stateOf(owner, request),
        in: await communitiesOf(owner, id),
      },
      { statuses: [200, 409], state: 'accepted', in: [community.id] },
      { statuses: [409, 200], state: 'cancelled', in: null },
    );
  });

  test.each([
    ['an open format is published whole or not at all', 'more.csv', 202],
    ['a closed format is never published', 'more.xls', 400],
  ])('file commit against publish: %s', async (_, key, afterCommit) => {
    const community = await makeCommunity(server, [{ check_id: 'file_formats', severity: 'error' }]);
    const first = await makeDraft(owner, {}, { files: { enabled: true } });
    await upload(owner, first.id, 'readings.csv');
    await publish(owner, first.id);
    const { processed } = await owner.post(`/records/${first.id}/communities`, {
      communities: [{ id: community.id }],
    });
    await act(community.curator, processed[0].request, 'accept');
    const { id } = await owner.post(`/records/${first.id}/versions`, undefined, 201);
    await owner.put(`/records/${id}/draft`, recordBody({}, { files: { enabled: true } }));
    const { entries } = await owner.post(`/records/${id}/draft/files`, [{ key }], 201);
    await owner.put(entries[0].links.content, Buffer.from('some bytes'));

    const answers = await race(
      server,
      order,
      [() => owner.send('POST', entries[0].links.commit), publishing(owner, id)],
      order === 'reversed' ? atLockOf(first.parent.id) : AT_FIRST_WRITE,
    );
    const record = await publishedAs(owner, id);
    expectSerial(
      order,
      {
        statuses: statusesOf(answers),
        bytes: record && (await owner.get(`/records/${id}/files/${key}/content`)),
      },
      { statuses: [200, afterCommit], bytes: afterCommit === 202 ? 'some bytes' : null },
      { statuses: [200, 400], bytes: null },
    );
  });

  describe.each(['community', 'instance'])('a config of the %s', (home) => {
    test('made stricter, against accept', async () => {
      const community = await makeCommunity(server);
      const [manager, path] =
        home === 'instance'
          ? [server.admin, '/admin/checks']
          : [community.owner, `/communities/${community.id}/checks`];
      const config = await manager.post(path, requiring('description'), 201);
      try {
        const { id, request } = await submitted(owner, community, DESCRIBED);
        const answers = await race(server, order, [
          () => manager.send('PUT', `${path}/${config.id}`, requiring('publisher')),
          accepting(community.curator, request),
        ]);
        const { hits } = await owner.get(`/requests/${request.id}/checks`);
        expectSerial(
          order,
          {
            statuses: statusesOf(answers),
            in: await communitiesOf(owner, id),
            runs: hits.map((run) => [run.config_revision, run.outcome]),
          },
          { statuses: [200, 400], in: null, runs: [[answers[0].body.revision_id, 'failed']] },
          { statuses: [200, 200], in: [community.id], runs: [[config.revision_id, 'passed']] },
        );
      } finally {
        await manager.delete(`${path}/${config.id}`);
      }
    });
  });

  test('two identical inclusion requests', async () => {
    const community = await makeCommunity(server, [requiring('description')]);
    const { id } = await makeDraft(owner);
    await publish(owner, id);
    const ask = () =>
      owner.send('POST', `/records/${id}/communities`, { communities: [{ id: community.id }] });
    const answers = await race(server, order, [ask, ask]);
    const [opened, refused] = [
      [200, 1, []],
      [200, 0, [expect.stringMatching(/already an open inclusion request/)]],
    ];
    expectSerial(
      order,
      answers.map(({ status, body }) => [
        status,
        body.processed.length,
        (body.errors ?? []).map(({ message }) => message),
      ]),
      [opened, refused],
      [refused, opened],
    );
    expect((await owner.get(`/records/${id}/requests`)).hits.total).toBe(1);
    expect((await owner.get(`/records/${id}/checks`)).hits).toHaveLength(1);
  });
});
