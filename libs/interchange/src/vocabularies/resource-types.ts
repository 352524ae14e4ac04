/** InvenioRDM's ids, the usual ones first. The part before a hyphen is the general type. */
// prettier-ignore
export const RESOURCE_TYPES: ReadonlyMap<string, string> = new Map(Object.entries({
  'dataset': 'Dataset', 'software': 'Software', 'publication-article': 'Journal article',
  'publication-preprint': 'Preprint', 'publication-conferencepaper': 'Conference paper', 'publication-book': 'Book',
  'publication-section': 'Book chapter', 'publication-report': 'Report', 'publication-thesis': 'Thesis',
  'publication-deliverable': 'Project deliverable', 'publication-datamanagementplan': 'Data management plan',
  'presentation': 'Presentation', 'poster': 'Poster', 'image': 'Image', 'video': 'Video', 'audio': 'Audio',
  'lesson': 'Lesson', 'model': 'Model', 'workflow': 'Workflow',
  'software-computationalnotebook': 'Computational notebook', 'event': 'Event', 'physicalobject': 'Physical object',
  'image-diagram': 'Diagram', 'image-drawing': 'Drawing', 'image-figure': 'Figure', 'image-photo': 'Photo',
  'image-plot': 'Plot', 'image-other': 'Other image', 'publication': 'Publication',
  'publication-annotationcollection': 'Annotation collection',
  'publication-conferenceproceeding': 'Conference proceeding', 'publication-datapaper': 'Data paper',
  'publication-dissertation': 'Dissertation', 'publication-journal': 'Journal', 'publication-patent': 'Patent',
  'publication-peerreview': 'Peer review', 'publication-milestone': 'Project milestone',
  'publication-proposal': 'Proposal', 'publication-softwaredocumentation': 'Software documentation',
  'publication-standard': 'Standard', 'publication-taxonomictreatment': 'Taxonomic treatment',
  'publication-technicalnote': 'Technical note', 'publication-workingpaper': 'Working paper',
  'publication-other': 'Other publication', 'other': 'Other',
}));

export function generalType(id: string): string {
  return id.replace(/-.*/s, '');
}
