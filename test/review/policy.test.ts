import { workspace } from '../cli/command.js';
import { approvals, LICENCE, needing } from '../curation/moves.js';
import { join, PARENT } from '../lifecycle/moves.js';
import { useServer } from '../support/server.js';
import { useService } from '../support/services.js';
import { makeCommunity, recordBody } from '../support/steps.js';
import { checklist } from './moves.js';

const server = useServer();
const service = useService();
const { write, run } = workspace();
beforeAll(() => service.register(server.admin));

const field = (path: string) => ({ type: 'field', path });
const WORDLESS = {
  check_id: 'metadata',
  params: {
    title: 'House rules',
    rules: [
      {
        id: 'rule-1',
        level: 'error',
        condition: {
          type: 'comparison',
          left: field('metadata.resource_type.id'),
          operator: '!=',
          right: 'no',
        },
        checks: [field('metadata.publisher')],
      },
    ],
  },
};
const fileOf = (...configs: object[]) => ({ file: JSON.stringify({ configs }) });
const configsOf = (community) => community.owner.get(`/communities/${community.id}/checks`);

test("anyone reads in words what is required and advised, without services' options or approvers' ids", async () => {
  const [parent, child] = [await makeCommunity(server, [LICENCE], PARENT), await makeCommunity(server)];
  await join(parent, child);
  const hook = { check_id: 'webhook', params: { service: service.name, options: { key: 'hush' } } };
  for (const config of [
    WORDLESS,
    approvals({ users: ['987654'] }),
    checklist('sound'),
    needing('version', 'warning'),
    hook,
    { check_id: 'readme', enabled: false },
  ])
    await child.addConfig(config);
  const policy = await server.anonymous.get(`/communities/${child.slug}/policy`);
  expect(policy.required).toMatchObject([
    { text: 'The record has a Creative Commons licence.', community: { id: parent.id } },
    { title: '“Publisher” is given.', when: '“Resource type” is not “no”' },
    { text: 'It is approved by 1 chosen member, not counting the submitter.' },
    { text: 'A curator confirms: It is sound.' },
  ]);
  expect(policy.advised).toMatchObject([
    { title: 'Give the version.', severity: 'warning' },
    { title: 'Outside service' },
  ]);
  expect(JSON.stringify(policy)).not.toMatch(new RegExp(`hush|987654|"${service.name}"`));

  await parent.owner.put(`/communities/${parent.id}`, { access: { visibility: 'restricted' } });
  const without = await server.anonymous.get(`/communities/${child.slug}/policy`);
  expect([without.required.length, without.not_listed.length]).toEqual([3, 1]);
});

test.each(['plain', '<<'])(
  'an export with a key %s is read by the command line, and imports as the same configs',
  async (key) => {
    const odd = {
      check_id: 'webhook',
      enabled: false,
      order: -2,
      params: { service: service.name, options: { [key]: { a: 'no' }, on: '1e3', text: ' a\n#b ' } },
    };
    const [source, target] = [
      await makeCommunity(server, [WORDLESS, LICENCE, odd]),
      await makeCommunity(server),
    ];
    const file = await source.owner.get(`/communities/${source.id}/policy/export`);
    const { code, stdout } = await run([
      'check',
      '--rules',
      write('exported.yaml', file),
      write('record.json', recordBody()),
    ]);
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/Make sure that “Publisher” is given\.[^]*Creative Commons/),
    ]);

    await target.owner.post(`/communities/${target.id}/policy/actions/import`, { file });
    const settingsOf = async (community) =>
      (await configsOf(community)).map(({ id, community_id, links, updated, ...settings }) => settings);
    expect(await settingsOf(target)).toEqual(await settingsOf(source));
    const { steps } = await source.owner.post(`/communities/${source.id}/policy/actions/preview`, { file });
    expect(steps.map(({ action }) => action)).toEqual(['keep', 'keep', 'keep']);
  },
);

test('a preview changes nothing, and the import does what it showed, or nothing', async () => {
  const community = await makeCommunity(server, [WORDLESS, LICENCE, approvals()]);
  const send = (action: string, body: object, status = 200) =>
    community.owner.post(`/communities/${community.id}/policy/actions/${action}`, body, status);
  const body = fileOf(WORDLESS, { ...LICENCE, params: { types: ['osi'] } }, { check_id: 'readme' });
  const { steps, based_on } = await send('preview', body);
  expect(steps.map(({ action, config }) => `${action} ${config.check_id}`)).toEqual([
    'keep metadata',
    'change license-type',
    'add readme',
    'remove required-approvals',
  ]);

  const faults = [
    [fileOf(LICENCE, { check_id: 'readme', params: { min_wrods: 1 } }).file, 'configs.1.params.min_wrods'],
    [fileOf({ check_id: 'webhook', params: { service: 'nobody' } }).file, 'configs.0'],
    ['configs:\n  - a: [', 'Line 2'],
    ['just words', 'a rule file holds'],
    ['- check_id: "\\0"', 'NUL'],
    [`a: &a [${'x,'.repeat(50)}]\nb: &b [${'*a,'.repeat(50)}]\nc: [${'*b,'.repeat(50)}]`, 'not valid YAML'],
  ];
  for (const [file, cause] of faults) expect((await send('import', { file }, 400)).message).toContain(cause);
  await send('import', { ...body, based_on: 'another state' }, 409);
  expect(await configsOf(community)).toEqual(community.configs);

  await send('import', { ...body, based_on });
  const [kept, changed] = community.configs;
  expect(await configsOf(community)).toMatchObject([
    kept,
    { id: changed.id, revision_id: 2 },
    { check_id: 'readme' },
  ]);
});

test('an empty policy is imported too, and clears the checks', async () => {
  const [empty, target] = [await makeCommunity(server), await makeCommunity(server, [LICENCE])];
  const file = await empty.owner.get(`/communities/${empty.id}/policy/export`);
  await target.owner.post(`/communities/${target.id}/policy/actions/import`, { file });
  expect(await configsOf(target)).toEqual([]);
});
