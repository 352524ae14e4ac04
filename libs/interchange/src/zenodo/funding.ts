import { bareRor, EUROPEAN_COMMISSION, isRor, type JsonObject, quote } from '#rules';
import { type Fields, filled } from './fields.js';

/** The funders whose grants Zenodo names by a DOI. */
// prettier-ignore
const ROR_BY_DOI = new Map(Object.entries({
  '10.13039/100000001': '021nxhr62', '10.13039/100000002': '01cwqze88', '10.13039/100001345': '006cvnv84',
  '10.13039/100004440': '029chgv08', '10.13039/100014013': '001aqnf71', '10.13039/100018231': '03zj4c476',
  '10.13039/501100000024': '01gavpb45', '10.13039/501100000038': '01h531d29',
  '10.13039/501100000690': '001aqnf71', '10.13039/501100000780': '00k4n6c32',
  '10.13039/501100000806': '02k4b9v70', '10.13039/501100000923': '05mmh0f86',
  '10.13039/501100000925': '011kf5r70', '10.13039/501100001602': '0271asj38',
  '10.13039/501100001665': '00rbzpz17', '10.13039/501100001711': '00yjd3n13',
  '10.13039/501100001871': '00snfqn58', '10.13039/501100002341': '05k73zm37',
  '10.13039/501100002428': '013tf3c58', '10.13039/501100003246': '04jsz6e67',
  '10.13039/501100004410': '04w9kkr77', '10.13039/501100004488': '03n51vw80',
  '10.13039/501100004564': '01znas443', '10.13039/501100006364': '03m8vkq32',
}));

function funderIdOf(written: string, grant: Fields): string {
  const id = ROR_BY_DOI.get(written.replace(/^.*\/(?=10\.13039\/)/, '')) ?? bareRor(written);
  if (!isRor(id)) grant.caveats.add(`No ROR id is known for the funder ${quote(written)}`);
  return id;
}

function fundingFrom(grant: Fields): JsonObject[] {
  const funder = grant.object('funder');
  const [code, funderDoi] = [grant.text('code'), funder.text('doi')];
  const id = grant.text('internal_id') ?? grant.text('id') ?? (code && funderDoi && `${funderDoi}::${code}`);
  grant.ignore('links');
  funder.ignore('acronym', 'acronyms', 'country', 'links');
  if (!id) {
    grant.caveats.add('A grant without an id is left out');
    return [];
  }
  const at = id.indexOf('::');
  // A bare number is one of the European Commission's grants.
  const funderId = at === -1 ? EUROPEAN_COMMISSION : funderIdOf(id.slice(0, at), grant);
  const number = at === -1 ? id : id.slice(at + 2);
  const award = filled({
    id: `${funderId}::${number}`,
    number,
    title: filled({ en: grant.text('title') }),
    acronym: grant.text('acronym'),
    program: grant.text('program'),
    identifiers: ['url', 'doi'].flatMap((scheme) =>
      grant.texts(scheme).map((identifier) => ({ scheme, identifier })),
    ),
  });
  return [{ funder: filled({ id: funderId, name: funder.text('name') }), award }];
}

export function fundingOf(metadata: Fields): JsonObject[] {
  return metadata.objects('grants', 'id').flatMap(fundingFrom);
}
