import { extensionOf } from '#inspection';

const TEXT = 'text utf-32 html';

/** The types that a file may be, by its extensions. Those that many formats share are left out. */
const TYPES_BY_EXTENSIONS = {
  'csv tsv json jsonl geojson ipynb': 'text utf-32',
  'txt md xml html htm svg tex yaml yml py r': TEXT,
  pdf: 'pdf',
  png: 'png apng',
  'jpg jpeg': 'jpg jls',
  gif: 'gif',
  'tif tiff': 'tif dng cr2 nef arw',
  webp: 'webp',
  wav: 'wav binary',
  flac: 'flac',
  // A password turns an Office document into the old container.
  'docx xlsx pptx': 'zip cfb',
  'zip odt ods odp epub npz kmz': 'zip',
  doc: 'cfb rtf binary',
  xls: 'cfb binary',
  'gz tgz': 'gz',
  tar: 'tar binary',
  bz2: 'bz2',
  xz: 'xz',
  '7z': '7z',
  rar: 'rar',
  'h5 hdf5': 'h5 mat binary',
  nc: 'nc h5 text',
  npy: 'npy',
  fits: 'fits',
  parquet: 'parquet',
  sqlite: 'sqlite',
};

const TYPES = new Map(
  Object.entries(TYPES_BY_EXTENSIONS).flatMap(([extensions, types]) =>
    extensions.split(' ').map((extension) => [extension, types.split(' ')] as const),
  ),
);

const NAMES = new Map(
  Object.entries({
    text: 'plain text',
    html: 'a web page',
    binary: 'something else',
    zip: 'a zip archive or an Office document, such as an Excel workbook',
    cfb: 'an old Office document',
    gz: 'compressed with gzip',
    h5: 'an HDF5 file',
    nc: 'a NetCDF file',
  }),
);

export function hasTrueType(name: string): boolean {
  return TYPES.has(extensionOf(name));
}

/** What the file is, if its name says otherwise. */
export function unexpectedType(name: string, type: string): string | undefined {
  const expected = TYPES.get(extensionOf(name));
  if (!expected || type === 'empty' || expected.includes(type)) return undefined;
  if (type === 'binary' && expected.includes('text')) return 'not text';
  return NAMES.get(type) ?? `in the format ${type.toUpperCase()}`;
}
