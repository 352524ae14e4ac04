import { Client } from '../support/client.js';
import { DataCiteStandIn } from '../support/datacite.js';
import { eventually } from '../support/eventually.js';
import { useCommands } from '../support/process.js';

const commands = useCommands();

async function signIn({ url, stdout }, role: string) {
  const password = /with the password (\S+)/.exec(stdout)[1];
  expect(stdout).toContain(`${role}@demo.example`);
  const { headers } = await new Client(url).send('POST', '/session', {
    email: `${role}@demo.example`,
    password,
  });
  const cookie = headers.get('set-cookie').split(';')[0];
  return (path: string) => new Client(url).expect(200, 'GET', path, undefined, { cookie });
}

test('the demo fills an empty database, says how to sign in as each role, and starts again as it was', async () => {
  const first = await commands.serve({}, ['--demo']);
  for (const role of ['reader', 'curator', 'manager', 'owner']) {
    expect((await (await signIn(first, role))('/communities/ocean')).ui.role).toBe(role);
  }
  expect((await (await signIn(first, 'admin'))('/me')).admin).toBe(true);
  const curator = await signIn(first, 'curator');
  await eventually(async () => {
    const { hits } = await curator('/requests?is_open=true');
    expect(hits.hits.map(({ checks }) => checks.state).sort()).toEqual(['failed', 'failed', 'passed']);
    const messy = hits.hits.find(({ title }) => title.startsWith('TIDAL FLAT'));
    expect(messy.checks).toMatchObject({ warnings: 10, pending: 0 });
  });
  const uploads = (await (await signIn(first, 'submitter'))('/user/records')).hits.hits.map(({ id }) => id);
  expect(uploads).toHaveLength(6);
  await first.stop();

  const second = await commands.serve({}, ['--demo']);
  expect((await (await signIn(second, 'submitter'))('/user/records')).hits.hits.map(({ id }) => id)).toEqual(
    uploads,
  );
}, 180_000);

test('the demo refuses a database that holds other data, and adds nothing to it', async () => {
  const real = await commands.serve();
  await new Client(real.url, real.token).post('/records', {}, 201);
  await real.stop();
  expect(await commands.run(['serve', '--demo'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds other data'),
  });
  const again = await commands.serve();
  expect((await new Client(again.url, real.token).get('/admin/users')).hits.total).toBe(1);
}, 180_000);

test('the demo refuses a DataCite account', async () => {
  const dataCite = Object.assign(new DataCiteStandIn(), { url: 'http://127.0.0.1:9' });
  expect(await commands.run(['serve', '--demo'], dataCite.env)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('made-up records'),
  });
}, 180_000);
