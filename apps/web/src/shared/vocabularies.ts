/** InvenioRDM's usual ids, as suggestions. Repositories differ, so any other id is accepted too. */
export type Vocabulary = Record<string, string>;

// `loadVocabularies` fills these from the server, before any page is shown.
export const RESOURCE_TYPES: Vocabulary = {};
export const LICENCES: Vocabulary = {};
export const LANGUAGES: Vocabulary = {};
/** By a licence's id, the address of its text. */
export const LICENCE_LINKS: Vocabulary = {};

export const FUNDERS: Vocabulary = {
  '00k4n6c32': 'European Commission',
  '018mejw64': 'Deutsche Forschungsgemeinschaft',
  '021nxhr62': 'US National Science Foundation',
  '01cwqze88': 'US National Institutes of Health',
  '029chgv08': 'Wellcome Trust',
  '00yjd3n13': 'Swiss National Science Foundation',
};

/** InvenioRDM's ids are these names in lower case, without their spaces. */
function byId(names: string): Vocabulary {
  return Object.fromEntries(
    names.split(/,\s+/).map((name) => [name.toLowerCase().replaceAll(' ', ''), name]),
  );
}

export const ROLES = byId(`Contact person, Data collector, Data curator, Data manager, Distributor, Editor,
  Hosting institution, Producer, Project leader, Project manager, Project member, Related person, Researcher,
  Research group, Rights holder, Sponsor, Supervisor, Work package leader, Other`);

export const DATE_TYPES = byId(
  'Accepted, Available, Collected, Copyrighted, Created, Issued, Submitted, Updated, Valid, Withdrawn, Other',
);

export const RELATIONS =
  byId(`Is supplement to, Is supplemented by, Cites, Is cited by, References, Is referenced by,
  Is part of, Has part, Is derived from, Is source of, Describes, Is described by, Documents, Is documented by, Continues,
  Is continued by, Compiles, Is compiled by, Requires, Is required by, Reviews, Is reviewed by, Is published in,
  Is identical to, Is version of, Has version, Is new version of, Is previous version of, Is variant form of,
  Is original form of, Obsoletes, Is obsoleted by, Has metadata, Is metadata for`);

export function labelIn(vocabulary: Vocabulary, id: string): string {
  return Object.hasOwn(vocabulary, id) ? (vocabulary[id] ?? id) : id;
}
