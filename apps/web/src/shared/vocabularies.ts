/** InvenioRDM's usual ids, as suggestions. Repositories differ, so any other id is accepted too. */
export type Vocabulary = Record<string, string>;

export const RESOURCE_TYPES: Vocabulary = {
  dataset: 'Dataset',
  software: 'Software',
  'publication-article': 'Journal article',
  'publication-preprint': 'Preprint',
  'publication-conferencepaper': 'Conference paper',
  'publication-book': 'Book',
  'publication-section': 'Book chapter',
  'publication-report': 'Report',
  'publication-thesis': 'Thesis',
  'publication-deliverable': 'Project deliverable',
  'publication-datamanagementplan': 'Data management plan',
  presentation: 'Presentation',
  poster: 'Poster',
  image: 'Image',
  video: 'Video or audio',
  lesson: 'Lesson',
  model: 'Model',
  workflow: 'Workflow',
  other: 'Other',
};

export const LICENCES: Vocabulary = {
  'cc-by-4.0': 'CC BY 4.0',
  'cc0-1.0': 'CC0 1.0 (public domain)',
  'cc-by-sa-4.0': 'CC BY-SA 4.0',
  'cc-by-nc-4.0': 'CC BY-NC 4.0',
  'cc-by-nd-4.0': 'CC BY-ND 4.0',
  'cc-by-nc-sa-4.0': 'CC BY-NC-SA 4.0',
  'cc-by-nc-nd-4.0': 'CC BY-NC-ND 4.0',
  'odbl-1.0': 'Open Database License 1.0',
  mit: 'MIT',
  'apache-2.0': 'Apache 2.0',
  'bsd-3-clause': 'BSD 3-Clause',
  'gpl-3.0-or-later': 'GNU GPL 3.0 or later',
  'mpl-2.0': 'Mozilla Public License 2.0',
  'eupl-1.2': 'EUPL 1.2',
};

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
