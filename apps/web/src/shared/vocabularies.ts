/** InvenioRDM's usual ids, as suggestions. Repositories differ, so any other id is accepted too. */
export type Vocabulary = Record<string, string>;

// `loadVocabularies` fills these from the server, before any page is shown.
export const RESOURCE_TYPES: Vocabulary = {};
export const LICENCES: Vocabulary = {};
export const LANGUAGES: Vocabulary = {};

export const FUNDERS: Vocabulary = {
  '00k4n6c32': 'European Commission',
  '018mejw64': 'Deutsche Forschungsgemeinschaft',
  '021nxhr62': 'US National Science Foundation',
  '01cwqze88': 'US National Institutes of Health',
  '029chgv08': 'Wellcome Trust',
  '00yjd3n13': 'Swiss National Science Foundation',
};

export function labelIn(vocabulary: Vocabulary, id: string): string {
  return Object.hasOwn(vocabulary, id) ? (vocabulary[id] ?? id) : id;
}
