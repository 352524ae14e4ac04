import { wideEncodingOf } from './text/decoding.js';

export const HEAD_BYTES = 8192;

/** Formats that the library lacks or that may start like text, by their first bytes read as Latin-1. */
/* eslint-disable no-control-regex */
const SIGNATURES: [string, RegExp][] = [
  ['zip', /^PK(\x03\x04|\x05\x06|\x07\x08)/],
  ['gz', /^\x1f\x8b/],
  ['tar', /^[^]{257}ustar(\0| {2}\0)/],
  ['pdf', /^(\xef\xbb\xbf)?\s{0,100}%PDF-\d/],
  ['rtf', /^\{\\rtf\d/],
  ['mat', /^MATLAB \d\.\d MAT-file/],
  ['h5', /^([^]{512}|[^]{1024}|[^]{2048}|[^]{4096})?\x89HDF\r\n\x1a\n/],
  ['hdf', /^\x0e\x03\x13\x01/],
  ['nc', /^CDF[\x01\x02\x05]/],
  ['fits', /^SIMPLE {2}= +[TF]/],
  ['dta', /^<stata_dta>/],
  ['sav', /^\$FL[23]@\(#\)/],
  ['rds', /^(RD[XAB][23]\n|X\n\0\0\0[\x02\x03])/],
  ['utf-32', /^(\xff\xfe\0\0|\0\0\xfe\xff)/],
  ['npy', /^\x93NUMPY/],
];
const CONTROL_CODES = /[\0-\x06\x0e-\x19\x1c-\x1f]/g;
/* eslint-enable no-control-regex */

const WEB_PAGE = /^(\xef\xbb\xbf)?\s*<(!doctype html|html[\s>])/i;

/** Text is decided first, since short signatures such as `BM` and `MZ` also begin ordinary tables. */
export async function typeOf(head: Buffer): Promise<string> {
  if (head.length === 0) return 'empty';
  const start = head.toString('latin1');
  const [signed] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  if (signed) return signed;
  if (isText(head, start)) return WEB_PAGE.test(start) ? 'html' : 'text';
  const { fileTypeFromBuffer } = await import('file-type');
  return (await fileTypeFromBuffer(head))?.ext ?? 'binary';
}

/** A stray control code does not make a long text binary. */
function isText(head: Buffer, start: string): boolean {
  const wide = wideEncodingOf(head);
  const text = wide ? new TextDecoder(wide).decode(head) : start;
  return (text.match(CONTROL_CODES)?.length ?? 0) <= text.length / 200;
}
