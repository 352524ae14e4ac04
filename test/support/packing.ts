import { buffer } from 'node:stream/consumers';
import { Header, Pax } from 'tar';
import { ZipFile } from 'yazl';

export type Files = Record<string, string | Buffer>;

export function zipOf(files: Files, options = {}): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) {
    if (name.endsWith('/')) zip.addEmptyDirectory(name);
    else zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2024, 0), ...options });
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** With a change to the two bytes at `offset` of each entry in its directory: 8 has the flags, and 10 the method. */
export function patched(zip: Buffer, offset: number, value: number): Buffer {
  const copy = Buffer.from(zip);
  for (let at = copy.indexOf('PK\x01\x02'); at !== -1; at = copy.indexOf('PK\x01\x02', at + 1))
    copy.writeUInt16LE(value, at + offset);
  return copy;
}

export function tarOf(files: Files): Buffer {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const body = Buffer.from(content);
    const header = new Header({ path, size: body.length, type: path.endsWith('/') ? 'Directory' : 'File' });
    const extended = header.encode() ? [new Pax({ path }).encode()] : [];
    return [...extended, header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** Texts are shared strings, as Excel writes them. `null` is a cell that has only a style. */
export function workbookOf(sheets: Record<string, unknown[][]>, parts: Files = {}): Promise<Buffer> {
  const strings = [];
  const relation = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const cell = (value, reference) => {
    if (value === undefined) return '';
    if (value === null) return `<c r="${reference}" s="1"/>`;
    if (typeof value === 'number') return `<c r="${reference}"><v>${value}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((value, at) => cell(value, `${String.fromCharCode(65 + at)}${index + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const worksheets = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`,
  ]);
  return zipOf({
    'xl/workbook.xml': `<workbook xmlns:r="${relation}"><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Type="${relation}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join('')}<Relationship Id="s" Type="${relation}/sharedStrings" Target="/xl/sharedStrings.xml"/></Relationships>`,
    ...Object.fromEntries(worksheets),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    ...parts,
  });
}
