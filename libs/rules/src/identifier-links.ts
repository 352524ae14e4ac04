import { bareRor, isDoi, isOrcid, isRor } from './identifiers.js';

// Addresses on the web for identifiers. Each is undefined for text that has none, and is always http or https.

/** By scheme: the resolver, and the forms of an identifier, with the part that it takes in a group. */
const RESOLVERS = new Map<string, [string, RegExp]>([
  [
    'arxiv',
    [
      'https://arxiv.org/abs/',
      /^(?:arxiv:\s*|arxiv\.org\/abs\/)?((?:\d{4}\.\d{4,5}|[a-z.-]+\/\d{7})(?:v\d+)?)$/i,
    ],
  ],
  ['handle', ['https://hdl.handle.net/', /^(?:hdl:\s*|hdl\.handle\.net\/)?(\d[\w.]*\/.+)$/i]],
  ['ark', ['https://n2t.net/ark:', /^ark:(\/?\w+\/\S+)$/i]],
  ['pmid', ['https://pubmed.ncbi.nlm.nih.gov/', /^(?:pmid:\s*)?(\d+)$/i]],
  ['ads', ['https://ui.adsabs.harvard.edu/abs/', /^(?:ads:)?(\d{4}\S{15})$/i]],
]);

export function identifierUrl(given = '', scheme?: string): string | undefined {
  const identifier = given.trim();
  return doiUrl(identifier) ?? webUrl(identifier) ?? resolverUrl(identifier, scheme);
}

export function doiUrl(doi = ''): string | undefined {
  if (!isDoi(doi)) return undefined;
  const bare = doi.slice(doi.indexOf('10.'));
  return `https://doi.org/${/^http/i.test(doi) ? bare : encodeURIComponent(bare).replaceAll('%2F', '/')}`;
}

/** Without a scheme, an identifier's own prefix may name it. */
function resolverUrl(identifier = '', scheme?: string): string | undefined {
  const name = scheme ?? identifier.replace(/[:.].*/s, '').replace(/^hdl$/i, 'handle');
  const [resolver, form] = RESOLVERS.get(name.toLowerCase()) ?? [];
  const bare = form?.exec(identifier)?.[1];
  return resolver && bare && resolver + encodeURIComponent(bare).replaceAll('%2F', '/');
}

export function orcidUrl(orcid = ''): string | undefined {
  if (!isOrcid(orcid)) return undefined;
  const digits = orcid.replaceAll('-', '').slice(-16).toUpperCase();
  return `https://orcid.org/${digits.replace(/(.{4})(?=.)/g, '$1-')}`;
}

export function rorUrl(ror = ''): string | undefined {
  return isRor(ror) ? `https://ror.org/${bareRor(ror)}` : undefined;
}

export function webUrl(url = ''): string | undefined {
  return /^https?:\/\//i.test(url) ? URL.parse(url)?.href : undefined;
}
