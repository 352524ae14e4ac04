import { LANGUAGES, LICENCES, RESOURCE_TYPES, type Vocabulary } from '../shared/vocabularies';
import { api, ask } from './client';

let loaded = false;

/** They change only with the server, so once is enough. */
export async function loadVocabularies(): Promise<void> {
  if (loaded) return;
  await Promise.all([
    fill(RESOURCE_TYPES, 'resourcetypes', 'depositable'),
    fill(LICENCES, 'licenses', 'recommended'),
    fill(LANGUAGES, 'languages', 'recommended'),
  ]);
  loaded = true;
}

async function fill(vocabulary: Vocabulary, type: string, tags: string): Promise<void> {
  const params = { path: { type }, query: { tags, size: 1000 } };
  const { hits } = await ask(api.GET('/api/vocabularies/{type}', { params }));
  for (const { id, title, props } of hits.hits) vocabulary[id] = props.short_title ?? title.en;
}
