import { notARecord } from './other-formats.js';

/** The file is readable, and holds something other than JSON. */
export class OtherFormat extends Error {}

export const SNIFFED_BYTES = 256 * 1024;

type Signs = [RegExp, string][];

/** An envelope comes before what it may hold. */
const XML_METADATA: Signs = [
  [/<(\w+:)?OAI-PMH[\s>]/, 'an OAI-PMH response in XML'],
  [/openarchives\.org\/OAI\/2\.0\/oai_dc/, 'Dublin Core XML'],
  [/<(\w+:)?RDF[\s>]/, 'RDF/XML'],
  [/loc\.gov\/MARC21/, 'MARCXML'],
  [/loc\.gov\/METS/, 'METS XML'],
  [/loc\.gov\/mods/, 'MODS XML'],
  [/datacite\.org\/(schema|meta)\/kernel|schema\.datacite\.org\/oai|identifierType="DOI"/, 'DataCite XML'],
  [/crossref\.org\/(xschema|schema|qrschema)/, 'Crossref XML'],
  [/isotc211\.org\/2005\/gmd/, 'ISO 19139 XML'],
  [/ecoinformatics\.org\/eml/, 'EML XML'],
  [/ddi:(codebook|instance):/, 'DDI XML'],
  [/purl\.org\/dc\/(elements|terms)/, 'XML with Dublin Core'],
];

const TEXT_METADATA: Signs = [
  [/^[ \t]*@[a-z]+[ \t]*[{(]\s*[^\s,{}]*\s*,/im, 'BibTeX'],
  [/^TY {1,2}- /m, 'RIS'],
  [/^(@prefix|PREFIX) +[\w-]*: *</m, 'RDF in Turtle'],
];

const CFF_KEY = /^["']?cff-version["']? *:/m;
const CFF_NAME = /(^|[/\\])citation\.cff(\.gz)?$/i;
const WEB_PAGE = /^(<\?xml[^>]*>\s*)?<(!doctype html|html)/i;
const YAML_RULES = /^(rules|(- +| {2})?check_id) *:/m;

const OTHER_FILES: Signs = [
  [/^PK/, 'a zip archive or a spreadsheet'],
  [/^%PDF-/, 'a PDF file'],
  [/^</, 'XML'],
];

function nameBy(signs: Signs, text: string): string | undefined {
  return signs.find(([pattern]) => pattern.test(text))?.[1];
}

/** The text in which the signs are looked for. All of them are ASCII. */
export function startOf(head: Buffer): string {
  return head
    .toString('latin1', 0, SNIFFED_BYTES)
    .replace(/^\xef\xbb\xbf/, '')
    .trimStart();
}

/** Whether this is a CITATION.cff in YAML. Zenodo reads one that lacks its `cff-version` too. */
export function isCff(start: string, path: string): boolean {
  return !/^[{[<]/.test(start) && (CFF_KEY.test(start) || CFF_NAME.test(path));
}

/** Names a format other than JSON in which people describe their work. */
export function nameMetadataFormat(start: string): string | undefined {
  if (/^[{[]/.test(start) || WEB_PAGE.test(start)) return undefined;
  const name = nameBy(start.startsWith('<') ? XML_METADATA : TEXT_METADATA, start);
  return name && notARecord(name);
}

/** Names a file that is surely not JSON, even if some of its lines are. */
export function nameTextFormat(start: string): string | undefined {
  if (/^[{[]/.test(start)) return undefined;
  if (WEB_PAGE.test(start)) return notARecord('a web page');
  if (start.startsWith('<?xml')) return nameMetadataFormat(start) ?? notARecord('XML');
  return nameMetadataFormat(start) ?? (YAML_RULES.test(start) ? notARecord('a rule file') : undefined);
}

/** For a file in which no JSON was found. */
export function describeNonJson(start: string): string {
  const kind = nameBy(OTHER_FILES, start);
  return kind ? notARecord(kind) : 'it is not JSON or JSON Lines';
}
