import { isDoi, isEvidentlyOrcid, isGnd, isIsni, isRor, isUrl } from './identifiers.js';

/** Which scheme an identifier has when it comes without one. The names and their order of preference are InvenioRDM's. */

type Tests<Scheme> = readonly (readonly [Scheme, (text: string) => boolean])[];

export type PersonScheme = 'orcid' | 'isni' | 'gnd' | 'ror';

const like =
  (pattern: RegExp) =>
  (text: string): boolean =>
    pattern.test(text);

const OF_PEOPLE: Tests<PersonScheme> = [
  ['orcid', isEvidentlyOrcid],
  ['isni', isIsni],
  ['gnd', isGnd],
  ['ror', isRor],
];

const OF_WORKS: Tests<string> = [
  ['doi', isDoi],
  ['ark', like(/^(https?:\/\/[^\s/]+\/)?ark:\/?[\da-z]+\/\S+$/i)],
  ['handle', like(/^(hdl:\s?|(https?:\/\/)?hdl\.handle\.net\/)?\d[\d.]*\/\S+$/i)],
  ['purl', like(/^https?:\/\/purl\.(org|oclc\.org|net|com|fdlp\.gov)\/\S+$/i)],
  ['lsid', like(/^urn:lsid(:[^\s:]+){3,4}$/i)],
  ['urn', like(/^urn:[^\s:]+:\S+$/i)],
  ['ads', like(/^(ads:)?\d{4}[a-z]\S{13}[a-z.:]$/i)],
  ['arxiv', like(/^(arxiv:)?(\d{4}\.\d{4,5}|[a-z-]+(\.[a-z]{2})?\/\d{7})(v\d+)?$/i)],
  ['isbn', isIsbn],
  ['issn', isIssn],
  ['isni', isIsni],
  ['pmid', like(/^(pmid:\s?|https?:\/\/pubmed\.ncbi\.nlm\.nih\.gov\/)?\d{1,9}\/?$/i)],
  ['url', isUrl],
];

export function schemeOfPerson(identifier: string): PersonScheme | undefined {
  return OF_PEOPLE.find(([, fits]) => fits(identifier))?.[0];
}

export function schemeOfWork(identifier: string): string | undefined {
  const text = identifier.trim();
  return OF_WORKS.find(([, fits]) => fits(text))?.[0];
}

function isIsbn(text: string): boolean {
  const id = text.replace(/^isbn:?|[ -]/gi, '');
  if (/^97[89]\d{10}$/.test(id)) return weightedSum(id, (place) => (place % 2 === 0 ? 1 : 3)) % 10 === 0;
  return /^\d{9}[\dX]$/i.test(id) && weightedSum(id, (place) => 10 - place) % 11 === 0;
}

function isIssn(text: string): boolean {
  const id = text.replace(/^issn:?|[ -]/gi, '');
  return /^\d{7}[\dX]$/i.test(id) && weightedSum(id, (place) => 8 - place) % 11 === 0;
}

function weightedSum(id: string, weightAt: (place: number) => number): number {
  return id
    .split('')
    .reduce((sum, digit, place) => sum + (/x/i.test(digit) ? 10 : Number(digit)) * weightAt(place), 0);
}
