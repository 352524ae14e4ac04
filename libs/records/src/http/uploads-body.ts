import { Type } from '@sinclair/typebox';
import {
  AnyObject,
  Invalid,
  NestedField,
  ObjectField,
  OneOf,
  parseDto,
  TextField,
  WholeField,
} from '#kernel';
import type { Json, JsonObject } from '#rules';
import { MAX_FILES, type Upload } from '../domain/draft.js';
import type { Parts } from '../domain/file-entry.js';

const MAX_METADATA_LENGTH = 10_000;

class Transfer {
  @TextField({ max: 20, optional: true }) type?: string;
  @WholeField({ optional: true }) parts?: number;
  @WholeField({ optional: true }) part_size?: number;
}

class NewUpload {
  @TextField({ max: 255 }) key!: string;
  @WholeField({ optional: true }) size?: number;
  @TextField({ max: 200, optional: true }) checksum?: string;
  @ObjectField({ optional: true }) metadata?: JsonObject;
  @NestedField(Transfer, { optional: true }) transfer?: Transfer;
  @TextField({ max: 20, optional: true }) storage_class?: string;
  @TextField({ max: 2000, optional: true }) uri?: string;
}

export const UploadsBody = Type.Array(
  Type.Object({
    key: Type.String(),
    size: Type.Optional(Type.Integer()),
    checksum: Type.Optional(Type.String()),
    metadata: Type.Optional(AnyObject),
    transfer: Type.Optional(
      Type.Object({
        type: OneOf(['L', 'M']),
        parts: Type.Optional(Type.Integer()),
        part_size: Type.Optional(Type.Integer()),
      }),
    ),
  }),
);

export function parseUploads(body: Json | undefined): Upload[] {
  if (!Array.isArray(body) || body.length === 0)
    throw new Invalid('The body must be a list such as [{"key": "data.csv"}].');
  if (body.length > MAX_FILES)
    throw Invalid.field('files', `A record may have at most ${String(MAX_FILES)} files.`);
  return body.map((item, index) => {
    const at = String(index);
    const upload = parseDto(NewUpload, item, at);
    const { key, size, checksum, metadata = null } = upload;
    // Clients resolve "." and ".." in a link before they follow it.
    if (/^\.\.?$|\p{Cc}/u.test(key))
      throw Invalid.field(`${at}.key`, 'A key may not be "." or "..", or hold control characters.');
    if (JSON.stringify(metadata).length > MAX_METADATA_LENGTH) {
      throw Invalid.field(
        `${at}.metadata`,
        `A file's metadata may be at most ${String(MAX_METADATA_LENGTH)} characters long.`,
      );
    }
    return {
      key,
      metadata,
      parts: partsOf(upload, at),
      expected: { size, checksum: checksum?.startsWith('md5:') ? checksum.toLowerCase() : undefined },
    };
  });
}

function partsOf({ size, transfer, storage_class, uri }: NewUpload, at: string): Parts | undefined {
  // Older clients of InvenioRDM ask for a fetch by these two.
  const type =
    transfer?.type ?? (uri !== undefined || storage_class === 'F' || storage_class === 'R' ? 'F' : 'L');
  if (type === 'L') return undefined;
  if (type !== 'M') {
    throw Invalid.field(
      `${at}.transfer.type`,
      `The transfer type "${type}" is not supported. Upload the bytes, whole ("L") or in parts ("M").`,
    );
  }
  if (!size) throw Invalid.field(`${at}.size`, 'A multipart transfer needs the size of the file.');
  const { parts: count, part_size = count === 1 ? size : 0 } = transfer ?? {};
  if (part_size === 0)
    throw Invalid.field(`${at}.transfer.part_size`, 'A multipart transfer needs the size of its parts.');
  const needed = Math.ceil(size / part_size);
  if (count !== needed) {
    throw Invalid.field(
      `${at}.transfer.parts`,
      `With this size and part_size, parts must be ${String(needed)}.`,
    );
  }
  return { count, size: part_size, received: {} };
}
