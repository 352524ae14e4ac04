import { createHash, type Hash } from 'node:crypto';

/** Follows a download, and fails it if the whole has come by and is not what the record lists. */
export class Checksum {
  private readonly hash: Hash | undefined;
  private readonly expected: string | undefined;
  private hashed = 0;
  private isWrong = false;

  /** Other kinds, such as that of an upload in parts, cannot be worked out from the bytes. */
  constructor(
    listed: string,
    private readonly size: number,
  ) {
    const [, algorithm, digest] =
      /^(md5|sha1|sha256|sha512):([\da-f]{32,})$/.exec(listed.toLowerCase()) ?? [];
    [this.hash, this.expected] = [algorithm ? createHash(algorithm) : undefined, digest];
  }

  follow(chunk: Uint8Array, position: number): void {
    if (this.hash && position <= this.hashed && this.hashed < position + chunk.length) {
      this.hash.update(chunk.subarray(this.hashed - position));
      this.hashed = position + chunk.length;
      this.isWrong = this.hashed === this.size && this.hash.digest('hex') !== this.expected;
    }
    if (this.isWrong) throw new Error('what was downloaded does not have the checksum that the record lists');
  }
}
