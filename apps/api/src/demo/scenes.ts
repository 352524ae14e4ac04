import type { JsonObject } from '#rules';
import type { Actor } from './actor.js';
import {
  backCatalogue,
  COMMUNITIES,
  dataset,
  OCEAN_CONFIGS,
  type Persona,
  SOFTWARE_CONFIGS,
  UNIDENTIFIED_CREATORS,
} from './content.js';
import { depositMessyDataset } from './messy-dataset.js';

export type Cast = Record<Persona, Actor>;

const HOURS = Array.from({ length: 48 }, (_, hour) => {
  const time = new Date(Date.UTC(2025, 2, 1, hour)).toISOString().replace(':00.000', '');
  return `${time},5,${(7.3 + Math.sin(hour / 2) / 4).toFixed(2)}\n`;
});
const READINGS = Buffer.from(`time,depth_m,value\n${HOURS.join('')}`);
const README = Buffer.from(`# Hourly readings

These figures are made up for the demo. The table has one row for each hour:

- \`time\`: when the reading was taken, in UTC
- \`depth_m\`: the depth of the probe, in metres
- \`value\`: the calibrated reading
`);

export async function playScenes(cast: Cast): Promise<void> {
  await foundCommunities(cast);
  await depositRecords(cast);
  await depositMessyDataset('field-data', cast.manager, cast.submitter);
  await cast.curator.send('POST', '/communities/ocean/audits');
}

async function foundCommunities(cast: Cast): Promise<void> {
  const { owner, manager, reader, curator } = cast;
  for (const [slug, settings] of Object.entries(COMMUNITIES)) {
    await owner.send('POST', '/communities', { slug, ...settings });
    for (const role of ['manager', 'curator', 'reader'] as const) {
      await owner.send('POST', `/communities/${slug}/members`, {
        members: [{ type: 'user', id: cast[role].id }],
        role,
      });
    }
  }
  await owner.send('POST', '/communities/ocean/actions/join-request', { community_id: 'coastal-watch' });
  for (const record of backCatalogue()) {
    const draft = await prepare(reader, 'ocean', record, 'readings.csv');
    await curator.send(
      'POST',
      `/requests/${(await reader.send('POST', `${draft}/actions/submit-review`)).id}/actions/accept`,
    );
  }
  await reader.send('POST', '/user/notifications/actions/read');
  for (const config of OCEAN_CONFIGS) await manager.send('POST', '/communities/ocean/checks', config);
  for (const config of SOFTWARE_CONFIGS) await manager.send('POST', '/communities/software/checks', config);
}

async function prepare(owner: Actor, community: string, record: JsonObject, key: string): Promise<string> {
  const draft = `/records/${(await owner.send('POST', '/records', record)).id}/draft`;
  for (const [name, content] of [
    [key, READINGS],
    ['README.md', README],
  ] as const) {
    await owner.send('POST', `${draft}/files`, [{ key: name }]);
    await owner.send('PUT', `${draft}/files/${name}/content`, content);
    await owner.send('POST', `${draft}/files/${name}/commit`);
  }
  await owner.send('PUT', `${draft}/review`, { type: 'community-submission', receiver: { community } });
  return draft;
}

async function depositRecords({ submitter, curator }: Cast): Promise<void> {
  const submit = async (
    community: string,
    record: JsonObject,
    key: string,
    content?: string,
  ): Promise<string> => {
    const { id } = await submitter.send(
      'POST',
      `${await prepare(submitter, community, record, key)}/actions/submit-review`,
      { payload: { content } },
    );
    return `/requests/${id}`;
  };

  const accepted = await submit(
    'coastal-watch',
    dataset('Tide gauge readings from the Elbe estuary'),
    'gauges.csv',
  );
  await curator.send('POST', `${accepted}/actions/accept`, {
    payload: { content: 'Thank you. This is in good order.' },
  });
  const tool = {
    resource_type: { id: 'software' },
    rights: [{ id: 'mit' }],
    description: 'Reads the files of common CTD probes and flags spikes.',
  };
  await submit('software', dataset('ctd-tools', tool), 'example.csv');

  await submit('ocean', dataset('Glider transects across the Faroe Bank'), 'transects.csv');
  const unfunded = dataset('Sea-ice thickness measured by volunteers', {
    funding: null,
    creators: UNIDENTIFIED_CREATORS,
  });
  const held = await submit(
    'ocean',
    unfunded,
    'thickness.csv',
    'Volunteers collected this, so there is no grant to name. Could you make an exception?',
  );
  await curator.send('PUT', `${held}/assignee`, { user: curator.id });
  await curator.send('POST', `${held}/actions/request-changes`, {
    payload: {
      content: 'That may be possible. Please add the **ORCID iD** of Noor first.',
      format: 'markdown',
    },
  });

  const unready = {
    rights: [{ id: 'cc-by-nc-4.0' }],
    description: 'Plankton counts.',
    subjects: null,
    creators: UNIDENTIFIED_CREATORS,
  };
  await prepare(submitter, 'ocean', dataset('Plankton counts from the spring cruise', unready), 'counts.xls');
}
