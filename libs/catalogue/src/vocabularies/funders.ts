import { bareRor, EUROPEAN_COMMISSION, type Json, spend } from '#rules';
import { listAt, textAt } from '../parts/single-rule.js';

const MAX_NAME_LENGTH = 300;

/** By ROR id: the number in Crossref's funder registry, then the names. */
// prettier-ignore
export const FUNDERS: Readonly<Record<string, readonly [string, ...string[]]>> = {
  [EUROPEAN_COMMISSION]: ['501100000780', 'European Commission', 'EC', 'European Union', 'EU', 'Commission européenne',
    'Europäische Kommission', 'Comisión Europea', 'Commissione europea', 'Comissão Europeia', 'Europese Commissie'],
  '0472cxd90': ['501100000781', 'European Research Council', 'ERC'],
  '02k4b9v70': ['501100000806', 'European Environment Agency', 'EEA'],
  '018mejw64': ['501100001659', 'Deutsche Forschungsgemeinschaft', 'German Research Foundation', 'DFG'],
  '00rbzpz17': ['501100001665', 'Agence Nationale de la Recherche', 'French National Research Agency', 'ANR'],
  '03m8vkq32': ['501100006364', 'Institut National du Cancer', 'French National Cancer Institute', 'INCa'],
  '013tf3c58': ['501100002428', 'Austrian Science Fund', 'FWF Austrian Science Fund', 'FWF'],
  '00yjd3n13': ['501100001711', 'Swiss National Science Foundation', 'Schweizerischer Nationalfonds', 'SNSF', 'SNF'],
  '04jsz6e67': ['501100003246', 'Dutch Research Council', 'Nederlandse Organisatie voor Wetenschappelijk Onderzoek', 'NWO'],
  '05k73zm37': ['501100002341', 'Research Council of Finland', 'Academy of Finland'],
  '00snfqn58': ['501100001871', 'Fundação para a Ciência e a Tecnologia', 'Fundação para a Ciência e Tecnologia', 'FCT'],
  '03n51vw80': ['501100004488', 'Croatian Science Foundation', 'Hrvatska zaklada za znanost', 'HRZZ'],
  '0271asj38': ['501100001602', 'Science Foundation Ireland', 'SFI'],
  '04w9kkr77': ['501100004410', 'Scientific and Technological Research Council of Turkey', 'TÜBİTAK'],
  '001aqnf71': ['100014013', 'UK Research and Innovation', 'UKRI'],
  '029chgv08': ['100004440', 'Wellcome Trust', 'Wellcome'],
  '021nxhr62': ['100000001', 'National Science Foundation', 'U.S. National Science Foundation', 'NSF'],
  '01cwqze88': ['100000002', 'National Institutes of Health', 'NIH'],
  '03zj4c476': ['100018231', "Aligning Science Across Parkinson's", 'ASAP'],
  '01gavpb45': ['501100000024', 'Canadian Institutes of Health Research', 'CIHR'],
  '01h531d29': ['501100000038', 'Natural Sciences and Engineering Research Council of Canada', 'NSERC'],
  '05mmh0f86': ['501100000923', 'Australian Research Council', 'ARC'],
  '011kf5r70': ['501100000925', 'National Health and Medical Research Council', 'NHMRC'],
};

/** Tells whether an entry of `metadata.funding` means this funder in some other way than by its ROR id. */
export function recogniserOf(ror: string): (entry: Json) => boolean {
  const [crossref, ...names] = FUNDERS[ror] ?? [];
  const spellings = new Set([ror, ...(crossref ? [crossref] : []), ...names].map(keyOf));
  const isSpelling = (text: string): boolean => {
    if (text === '' || text.length > MAX_NAME_LENGTH) return false;
    spend(100 + 4 * text.length);
    // As in "National Institutes of Health (NIH)". An acronym in brackets may be another funder's too.
    return [text, text.replace(/\([^()]*\)$/, '')].some((each) => spellings.has(keyOf(each)));
  };
  return (entry) => {
    const id = textAt(entry, 'funder.id');
    if (id !== '') return isSpelling(id);
    const identifiers = listAt(entry, 'funder.identifiers').map((each) => textAt(each, 'identifier'));
    const [funderOfAward = '', number] = textAt(entry, 'award.id').split('::', 2);
    return [
      textAt(entry, 'funder.name'),
      textAt(entry, 'funder.identifier'),
      ...identifiers,
      number === undefined ? '' : funderOfAward,
    ].some(isSpelling);
  };
}

/** The same whatever the accents, punctuation and address. */
function keyOf(text: string): string {
  return bareRor(text)
    .replace(/^(doi:\s?|(https?:\/\/)?(dx\.)?doi\.org\/)?10\.13039\/|^the /, '')
    .normalize('NFD')
    .replace(/[^\p{L}\d]/gu, '');
}
