import { generalType } from '#interchange';

export interface Kind {
  datacite: string;
  csl: string;
  bibtex: string;
}

/** By the whole resource type id, or else by its general type. */
// prettier-ignore
const KINDS = new Map<string, [datacite: string, csl: string, bibtex?: string]>(Object.entries({
  'dataset': ['Dataset', 'dataset', 'dataset'], 'software': ['Software', 'software', 'software'],
  'software-computationalnotebook': ['ComputationalNotebook', 'software', 'software'],
  'publication': ['Text', 'document'], 'publication-annotationcollection': ['Collection', 'document'],
  'publication-article': ['JournalArticle', 'article-journal', 'article'], 'publication-book': ['Book', 'book', 'book'],
  'publication-section': ['BookChapter', 'chapter', 'incollection'],
  'publication-conferencepaper': ['ConferencePaper', 'paper-conference', 'inproceedings'],
  'publication-conferenceproceeding': ['ConferenceProceeding', 'book', 'proceedings'],
  'publication-datamanagementplan': ['OutputManagementPlan', 'report'],
  'publication-datapaper': ['DataPaper', 'article-journal', 'article'], 'publication-journal': ['Journal', 'periodical'],
  'publication-dissertation': ['Dissertation', 'thesis', 'phdthesis'], 'publication-thesis': ['Dissertation', 'thesis', 'phdthesis'],
  'publication-patent': ['Text', 'patent'], 'publication-peerreview': ['PeerReview', 'review'],
  'publication-preprint': ['Preprint', 'article'], 'publication-report': ['Report', 'report', 'techreport'],
  'publication-deliverable': ['Text', 'report', 'techreport'], 'publication-standard': ['Standard', 'standard'],
  'poster': ['Text', 'speech'], 'presentation': ['Text', 'speech'], 'lesson': ['InteractiveResource', 'document'],
  'image': ['Image', 'graphic'], 'video': ['Audiovisual', 'motion_picture'], 'audio': ['Sound', 'song'],
  'event': ['Event', 'event'], 'model': ['Model', 'document'], 'physicalobject': ['PhysicalObject', 'document'],
  'workflow': ['Workflow', 'software', 'software'],
}));

export function kindOf(resourceType = ''): Kind {
  const [datacite, csl, bibtex = 'misc'] = KINDS.get(resourceType) ??
    KINDS.get(generalType(resourceType)) ?? ['Other', 'document'];
  return { datacite, csl, bibtex };
}
