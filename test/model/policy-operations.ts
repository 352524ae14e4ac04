import { randomUUID } from 'node:crypto';
import { addMember } from '../support/steps.js';
import { operation } from './command.js';
import { KEYS } from './content.js';
import { configBody, isByPeople, pathsReadBy, type Rule } from './demands.js';
import type { Dice } from './dice.js';
import type { Model } from './model.js';
import { drafts } from './targets.js';
import { andParents, type Community, type Config } from './work.js';
import type { World } from './world.js';

const checksOf = (home?: Community) => (home ? `/communities/${home.id}/checks` : '/admin/checks');
const managerOf = (world: World, home?: Community) => (home ? world.steward : world.server.admin);

const communities = (model: Model) =>
  model.communities.map((community) => ({ community, label: community.name }));
const configs = (model: Model) => model.configs.map((config) => ({ config, label: config.name }));

function settingsOf(restricted: boolean) {
  return {
    metadata: { title: 'Ocean data' },
    access: { visibility: restricted ? 'restricted' : 'public', review_policy: 'members' },
  };
}

/** Its paths are another config's joined into one, or name files and other things that are easily mistaken. */
function oddRule(model: Model, { rule, oddity, flag: namesFiles, target }: Dice): Rule {
  const { source, separator, others, absent } = oddity;
  const lists = model.configs
    .filter(({ home }) => !home?.odd)
    .map((config) => pathsReadBy(config.rule))
    .filter((paths) => paths.length > 1);
  const joined = (lists[source % lists.length] ?? KEYS.map((key) => `metadata.${key}`)).join(separator);
  const present = model.works.flatMap(({ live }) => live.flatMap(({ content }) => content.files));
  const named = present.length > 0 ? [`files.entries.${present[source % present.length].name}`] : [];
  const paths = namesFiles && target % 2 === 0 ? [...new Set([...named, ...others])] : [joined];
  return { ...rule, order: -1, demand: { check: 'metadata', paths, absent } };
}

function ruleFor(model: Model, home: Community | undefined, dice: Dice): Rule {
  if (home?.odd) return oddRule(model, dice);
  const needsMembers = isByPeople(dice.rule);
  return needsMembers && !home ? { ...dice.rule, demand: { check: 'file_formats' } } : dice.rule;
}

export async function foundCommunity(
  model: Model,
  world: World,
  { restricted = false, odd = false }: Partial<Community>,
) {
  const body = { slug: `c-${randomUUID()}`, ...settingsOf(restricted) };
  const { id } = await world.steward.post('/communities', body, 201);
  await addMember(world.steward, id, world.author, 'reader');
  await addMember(world.steward, id, world.curator, 'curator');
  const community: Community = { id, name: world.name(odd ? 'odd' : 'community'), restricted, odd };
  world.story.push(`  ${community.name} is ${body.access.visibility}`);
  model.communities.push(community);
  return community;
}

async function saveConfig(model: Model, world: World, config: Config, rule: Rule) {
  const { home } = config;
  world.story.push(`  ${config.name} of ${home?.name ?? 'the instance'}: ${JSON.stringify(rule)}`);
  const body = configBody(config.name, rule);
  const saved = await (config.id
    ? managerOf(world, home).put(`${checksOf(home)}/${config.id}`, body)
    : managerOf(world, home).post(checksOf(home), body, 201));
  Object.assign(config, { id: saved.id, rule, revision: saved.revision_id });
  config.ruleByRevision.set(config.revision, rule);
  // A job refreshes the runs of open requests.
  for (const work of model.works) {
    const receivers = work.requests.filter(({ submitted }) => submitted).map(({ receiver }) => receiver);
    if (home ? andParents(receivers).includes(home) : receivers.length > 0) model.refresh(work, work.live);
  }
}

export function addConfig(model: Model, world: World, home: Community | undefined, dice: Dice) {
  const rule = ruleFor(model, home, dice);
  const config = { id: '', name: world.name('config'), home, rule, revision: 0, ruleByRevision: new Map() };
  model.configs.push(config);
  return saveConfig(model, world, config, rule);
}

/** Takes away what would reach into the next sequence: instance-wide configs and open requests. */
export async function clearAway(model: Model, world: World) {
  for (const { id } of model.communities) await world.steward.delete(`/communities/${id}`);
  for (const { id } of await world.server.admin.get('/admin/checks'))
    await world.server.admin.delete(`/admin/checks/${id}`);
}

export const policyOperations = [
  operation({
    name: 'add a config to',
    weight: 2,
    targets: (model) => [...communities(model), { community: undefined, label: 'the instance' }],
    async run({ community }, { model, world, ...dice }) {
      await addConfig(model, world, community, dice);
      return { outcomes: community ? [] : ['instance-wide config'] };
    },
  }),
  operation({
    name: 'ask, with existing problems allowed, for what is lacking in',
    weight: 5,
    targets: (model) =>
      drafts(model).flatMap(({ work, draft, label }) => {
        const edited = work.versionEditedBy(draft);
        const home = [...work.communities].find(({ odd }) => !odd);
        const key = KEYS.find((each) => edited && !edited.content.keys.includes(each));
        return home && key ? [{ home, key, label }] : [];
      }),
    async run({ home, key }, { model, world, ...dice }) {
      const demand = { check: 'metadata', paths: [`metadata.${key}`], absent: false };
      const rule = { ...dice.rule, demand, level: 'error', enabled: true, existing_problems: 'allow' };
      await addConfig(model, world, home, { ...dice, rule });
      return {};
    },
  }),
  operation({
    name: 'change',
    weight: 3,
    targets: configs,
    async run({ config }, { model, world, ...dice }) {
      const other = ruleFor(model, config.home, dice);
      const { demand } = other.demand.check === config.rule.demand.check ? other : config.rule;
      const rule = { ...other, demand };
      const disables = config.rule.enabled && !rule.enabled;
      await saveConfig(model, world, config, rule);
      return { outcomes: disables ? ['config disabled'] : [] };
    },
  }),
  operation({
    name: 'delete the config',
    weight: 1,
    targets: configs,
    async run({ config }, { model, world }) {
      await managerOf(world, config.home).delete(`${checksOf(config.home)}/${config.id}`);
      model.configs = model.configs.filter((other) => other !== config);
      return {};
    },
  }),
  operation({
    name: 'switch the visibility of',
    weight: 2,
    targets: communities,
    async run({ community }, { model, world }) {
      const restricted = !community.restricted;
      const refused = restricted && model.hasPublicRecordIn(community);
      const answer = await world.steward.send('PUT', `/communities/${community.id}`, settingsOf(restricted));
      if (answer.status === 200) community.restricted = answer.body.access.visibility === 'restricted';
      return {
        outcomes: restricted ? [`restrict: ${refused ? 'refused as public' : 'passed'}`] : [],
        answer: [answer, refused ? { status: 400 } : { status: 200, body: settingsOf(restricted) }],
      };
    },
  }),
  operation({
    name: 'join',
    weight: 1,
    wholesale: true,
    targets({ communities: all }) {
      const tops = all.filter(({ parent }) => !parent);
      return tops
        .filter((child) => !all.some(({ parent }) => parent === child))
        .flatMap((child) =>
          tops.map((parent) => ({ child, parent, label: `${child.name} to ${parent.name}` })),
        )
        .filter(({ child, parent }) => child !== parent);
    },
    async run({ child, parent }, { model, world }) {
      await world.steward.put(`/communities/${parent.id}`, { children: { allow: true } });
      const answer = await world.steward.send('POST', `/communities/${parent.id}/actions/join-request`, {
        community_id: child.id,
      });
      if (parent.restricted && model.hasPublicRecordIn(child))
        return { outcomes: ['join: refused as public'], answer: [answer, { status: 400 }] };
      child.parent = parent;
      const brought = model.works.filter((work) => work.communities.has(child));
      for (const work of brought) work.enter(parent);
      return {
        outcomes: brought.length > 0 ? ['join: records brought along'] : [],
        answer: [answer, { status: 201, body: { status: 'accepted' } }],
      };
    },
  }),
  operation({
    name: 'detach',
    weight: 1,
    targets: (model) => communities(model).filter(({ community }) => community.parent),
    async run({ community }, { world }) {
      await world.steward.delete(`/communities/${community.parent.id}/subcommunities/${community.id}`);
      community.parent = undefined;
      return {};
    },
  }),
  operation({
    name: 'delete and replace',
    weight: 1,
    targets: communities,
    async run({ community }, { model, world, ...dice }) {
      await world.steward.delete(`/communities/${community.id}`);
      model.communities = model.communities.filter((other) => other !== community);
      model.configs = model.configs.filter(({ home }) => home !== community);
      for (const other of model.communities) if (other.parent === community) other.parent = undefined;
      for (const work of model.works) {
        work.communities.delete(community);
        work.requests = work.requests.filter(({ receiver }) => receiver !== community);
      }
      const { odd } = community;
      await addConfig(
        model,
        world,
        await foundCommunity(model, world, { odd, restricted: dice.flag && !odd }),
        dice,
      );
      return {};
    },
  }),
];
