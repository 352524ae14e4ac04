import { eventually } from '../support/eventually.js';
import { describeWithRedis, useRedis } from '../support/redis.js';
import { failing, PASS, useService } from '../support/services.js';
import { act, amend, makeCommunity, submitted } from '../support/steps.js';
import { Instance, runBecomes } from './instance.js';
import { RestartablePostgres } from './restartable-postgres.js';

// Several processes start, and a lease has to run out.
jest.setTimeout(120_000);

describeWithRedis('with background runs under way, no run is lost and nothing unchecked gets through', () => {
  const redis = useRedis();
  const service = useService();
  const postgres = new RestartablePostgres();
  const instance = new Instance();
  let community;
  let owner;
  let submissions;
  let letServiceAnswer;

  beforeAll(async () => {
    await postgres.start();
    await instance.start({ DATABASE_URL: postgres.url, REDIS_URL: redis.url }, 2);
    await service.register(instance.admin);
    community = await makeCommunity(instance, [service.config()]);
    owner = await instance.user('Researcher');
  });
  afterAll(async () => {
    await instance.stop();
    await postgres.remove();
  });
  beforeEach(() => {
    submissions = [];
    const allowed = new Promise((resolve) => (letServiceAnswer = resolve));
    service.behaviour = async ({ body }) => {
      await allowed;
      return { body: body.record.metadata.title === 'Good' ? PASS : failing() };
    };
  });

  /** Every other one is bad. */
  async function submit(count: number) {
    for (let made = 0; made < count; made++) {
      const good = made % 2 === 0;
      submissions.push({ good, ...(await submitted(owner, community, { title: good ? 'Good' : 'Bad' })) });
    }
  }

  async function underWay(count: number) {
    await submit(count);
    for (const { id } of submissions) await service.callAbout(id);
  }

  async function isRefused({ request }, code: string) {
    expect((await act(community.curator, request, 'accept', 400)).errors).toMatchObject([{ code }]);
  }

  async function allAreHeld() {
    for (const submission of submissions) await isRefused(submission, 'pending');
  }

  async function allAreJudged() {
    letServiceAnswer();
    for (const submission of submissions) {
      const { id, good, request } = submission;
      await runBecomes(owner, id, { status: 'done', outcome: good ? 'passed' : 'failed' });
      await (good ? act(community.curator, request, 'accept') : isRefused(submission, 'failed'));
      await instance.anonymous.get(`/records/${id}`, good ? 200 : 404);
    }
    await instance.settle();
    const alive = [instance.api, ...instance.workers].map(
      ({ child }) => child.exitCode ?? child.signalCode ?? 'alive',
    );
    expect(alive).toEqual(['alive', 'alive', 'alive']);
  }

  const someWereRepeated = () =>
    expect(submissions.some(({ id }) => service.callsAbout(id).length > 1)).toBe(true);

  test('when a worker is killed', async () => {
    // More than one worker runs at once, so each has some.
    await underWay(10);
    const victim = instance.workers.shift();
    // Frozen, it is still handed a job by Redis, which it never takes in the outbox.
    victim.child.kill('SIGSTOP');
    try {
      await submit(2);
    } finally {
      await victim.stop('SIGKILL');
    }
    await allAreHeld();
    letServiceAnswer();
    await instance.startWorker();
    await allAreJudged();
    someWereRepeated();
  });

  test('when the API is killed just after a commit', async () => {
    await underWay(2);
    // Frozen workers cannot have heard of the last commits before the API dies.
    for (const { child } of instance.workers) child.kill('SIGSTOP');
    try {
      await submit(2);
      await instance.api.stop('SIGKILL');
    } finally {
      for (const { child } of instance.workers) child.kill('SIGCONT');
    }
    for (const { id } of submissions) await service.callAbout(id);
    await instance.startApi();
    await allAreHeld();
    await allAreJudged();
  });

  test('when Redis is stopped and started empty; saves and submits work meanwhile', async () => {
    // Two more than the workers have room for, and those wait in Redis.
    await underWay(16);
    await submit(2);
    await eventually(async () => {
      const { queues } = await instance.admin.get('/admin/queues/api/queues');
      expect(queues.find(({ name }) => name === 'checks').counts.waiting).toBeGreaterThanOrEqual(2);
    });
    await redis.stop();

    await submit(2);
    await amend(owner, submissions[0].id, { title: 'Bad now' });
    submissions[0].good = false;
    await allAreHeld();
    await instance.anonymous.get('/health');
    await redis.start();
    await allAreJudged();
  });

  test('when PostgreSQL restarts', async () => {
    await underWay(4);
    await postgres.stop();
    letServiceAnswer();
    await act(community.curator, submissions[0].request, 'accept', 503);
    await eventually(() =>
      expect(instance.workers.map(({ stderr }) => stderr).join()).toMatch(/could not settle/),
    );
    await postgres.start();
    await submit(2);
    await allAreJudged();
    someWereRepeated();
  });
});
