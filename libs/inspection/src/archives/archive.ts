import type { FileFacts } from '#plugin';
import type { ByteSource } from '../bytes/source.js';
import type { ContentReader } from '../content.js';
import { typeOf } from '../file-type.js';
import { Damaged, NotRead } from '../limits.js';
import { extensionOf } from '../names.js';
import type { Ration } from '../ration.js';
import { Members } from './members.js';
import { startsAsTar } from './tar.js';

const OPENED = /^(zip|tar|gz|tgz)$/;

/** Opens a file that is named as an archive by what it really is. */
export async function inspectArchive(
  name: string,
  head: Buffer,
  source: ByteSource,
  ration: Ration,
  content: ContentReader,
): Promise<FileFacts> {
  const type = await typeOf(head);
  const facts: FileFacts = { type: type !== 'gz' && startsAsTar(head) ? 'tar' : type };
  const members = (): Members => new Members(source, ration, content, facts);
  try {
    if (/\.(z?\d+)$/i.test(name)) throw new NotRead('it is one part of a split archive');
    if (facts.type === 'zip') await members().ofZip();
    else if (facts.type === 'tar') await members().ofTar();
    else if (facts.type === 'gz') await members().ofGzip(name);
    else if (!OPENED.test(extensionOf(name)) || /^(7z|rar|bz2|xz|zst)$/.test(type))
      throw new NotRead('only zip, tar and gzip archives are opened');
    // The last part of a split zip has only its end to show for it.
    else if (extensionOf(name) === 'zip' && type !== 'empty') await members().ofZip();
    else throw new Damaged(type === 'empty' ? 'it is empty' : 'it does not start as such an archive does');
  } catch (error) {
    if (error instanceof Damaged) facts.damage = error.message;
    else if (error instanceof NotRead) facts.unread = error.message;
    else throw error;
  }
  return facts;
}
