import { bareDoi, isDoi, isIsni, isOrcid, type JsonObject, quote } from '#rules';
import { type Fields, filled, term } from './fields.js';

/** The first that matches is the scheme, so the particular comes before the general. */
const SCHEMES: [scheme: string, sign: { test: (text: string) => boolean }][] = [
  ['doi', { test: isDoi }],
  ['ark', /^(https?:\/\/[^/]+\/)?ark:\/?\w+\/./i],
  ['handle', /^(hdl:|(https?:\/\/)?hdl\.handle\.net\/)?\d[\d.]*\/./i],
  ['purl', /^https?:\/\/purl\.(org|oclc\.org|net|com|fdlp\.gov)\/./i],
  ['lsid', /^urn:lsid:/i],
  ['urn', /^urn:./i],
  ['ads', /^(ads:)?\d{4}[A-Za-z]\S{13}[A-Za-z.:]$/],
  ['arxiv', /^(arxiv:)?(\d{4}\.\d{4,5}|[a-z-]+(\.[a-z]{2})?\/\d{7})(v\d+)?$/i],
  ['isbn', /^(97[89][ -]?)?(\d[ -]?){9}[\dX]$/i],
  ['issn', /^\d{4}-\d{3}[\dX]$/i],
  ['orcid', { test: isOrcid }],
  ['isni', { test: isIsni }],
  ['ean13', /^\d{13}$/],
  ['pmcid', /^PMC\d+$/i],
  ['swh', /^swh:1:/],
  ['url', /^[a-z][a-z\d+.-]*:\/\/[^\s/]/i],
  ['pmid', /^(pmid:)?\d{1,9}$/i],
];

function normalised(identifier: string, scheme: string): string {
  if (scheme === 'doi') return bareDoi(identifier);
  if (scheme === 'handle') return identifier.replace(/^(hdl:|(https?:\/\/)?hdl\.handle\.net\/)/i, '');
  if (scheme === 'arxiv') return identifier.replace(/^(arxiv:)?/i, 'arXiv:');
  return scheme === 'pmid' ? identifier.replace(/^pmid:/i, '') : identifier;
}

/** Zenodo believes only the schemes that it has served itself. */
function identifierOf(entry: Fields, isServed: boolean): JsonObject {
  const [identifier, stated] = [entry.text('identifier'), entry.text('scheme')?.toLowerCase()];
  if (identifier === undefined || (isServed && stated)) return filled({ identifier, scheme: stated });
  const scheme = SCHEMES.find(([, sign]) => sign.test(identifier))?.[0] ?? stated;
  if (scheme) return { identifier: normalised(identifier, scheme), scheme };
  entry.caveats.add(`The identifier ${quote(identifier)} is of no known scheme`);
  return { identifier, scheme: 'other' };
}

/** A deposit lists its alternate identifiers among the related ones. */
export function identifiersOf(metadata: Fields, isServed: boolean): JsonObject {
  const related: JsonObject[] = [];
  const alternate = metadata.objects('alternate_identifiers', 'identifier').map((entry) => {
    entry.ignore('relation');
    return identifierOf(entry, isServed);
  });
  for (const entry of metadata.objects('related_identifiers', 'identifier')) {
    // Zenodo's own vocabulary once had this misspelling.
    const relation = entry.text('relation')?.toLowerCase().replace('isorignialformof', 'isoriginalformof');
    const identifier = identifierOf(entry, isServed);
    if (relation === 'isalternateidentifier') alternate.push(identifier);
    else
      related.push(
        filled({
          ...identifier,
          relation_type: term(relation),
          resource_type: term(entry.text('resource_type')),
        }),
      );
  }
  return filled({ identifiers: alternate, related_identifiers: related });
}

export function pidsOf(doi: string | undefined): JsonObject | undefined {
  if (doi === undefined) return undefined;
  const identifier = bareDoi(doi);
  return { doi: { identifier, provider: identifier.startsWith('10.5281/') ? 'datacite' : 'external' } };
}
