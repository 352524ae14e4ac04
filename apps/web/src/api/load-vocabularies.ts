import { LANGUAGES, LICENCE_LINKS, LICENCES, RESOURCE_TYPES } from '../shared/vocabularies';
import { api, ask, type Schema } from './client';

let loaded = false;

/** They change only with the server, so once is enough. */
export async function loadVocabularies(): Promise<void> {
  if (loaded) return;
  const [types, licences, languages] = await Promise.all([
    entriesOf('resourcetypes', 'depositable'),
    entriesOf('licenses', 'recommended'),
    entriesOf('languages', 'recommended'),
  ]);
  for (const { id, title } of types) RESOURCE_TYPES[id] = title.en;
  for (const { id, title } of languages) LANGUAGES[id] = title.en;
  for (const { id, title, props } of licences) {
    LICENCES[id] = props.short_title ?? title.en;
    if (props.url) LICENCE_LINKS[id] = props.url;
  }
  loaded = true;
}

export async function entriesOf(type: string, tags: string): Promise<Schema<'VocabularyEntry'>[]> {
  const params = { path: { type }, query: { tags, size: 1000 } };
  return (await ask(api.GET('/api/vocabularies/{type}', { params }))).hits.hits;
}
