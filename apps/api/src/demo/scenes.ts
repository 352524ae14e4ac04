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

const READINGS = Buffer.from('time,depth_m,value\n2025-03-01T00:00Z,5,7.31\n2025-03-01T01:00Z,5,7.29\n');

export async function playScenes(cast: Cast): Promise<void> {
  await foundCommunities(cast);
  await depositRecords(cast);
  await depositMessyDataset('field-data', cast.manager, cast.submitter);
  await cast.curator.send('POST', '/communities/ocean/audits');
}

async function foundCommunities(cast: Cast): Promise<void> {
  const { owner, manager, admin } = cast;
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
  await admin.send('POST', '/communities/ocean/actions/import', { records: backCatalogue() });
  for (const config of OCEAN_CONFIGS) await manager.send('POST', '/communities/ocean/checks', config);
  for (const config of SOFTWARE_CONFIGS) await manager.send('POST', '/communities/software/checks', config);
}

async function depositRecords({ submitter, curator }: Cast): Promise<void> {
  const prepare = async (community: string, record: JsonObject, key: string): Promise<string> => {
    const { id } = await submitter.send('POST', '/records', record);
    const draft = `/records/${id}/draft`;
    await submitter.send('POST', `${draft}/files`, [{ key }]);
    await submitter.send('PUT', `${draft}/files/${key}/content`, READINGS);
    await submitter.send('POST', `${draft}/files/${key}/commit`);
    await submitter.send('PUT', `${draft}/review`, { type: 'community-submission', receiver: { community } });
    return draft;
  };
  const submit = async (
    community: string,
    record: JsonObject,
    key: string,
    content?: string,
  ): Promise<string> => {
    const { id } = await submitter.send(
      'POST',
      `${await prepare(community, record, key)}/actions/submit-review`,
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
  await curator.send('POST', `${held}/comments`, {
    payload: { content: 'That may be possible. Does Noor have an ORCID iD?' },
  });

  const unready = {
    rights: [{ id: 'cc-by-nc-4.0' }],
    description: 'Plankton counts.',
    subjects: null,
    creators: UNIDENTIFIED_CREATORS,
  };
  await prepare('ocean', dataset('Plankton counts from the spring cruise', unready), 'counts.xls');
}
