import { buffer } from 'node:stream/consumers';
import type { FileFacts, MemberFacts } from '#plugin';
import { Members } from './archives/members.js';
import { startsAsTar } from './archives/tar.js';
import { type ByteSource, guarded } from './bytes/source.js';
import { ContentReader } from './content.js';
import { HEAD_BYTES, typeOf } from './file-type.js';
import { Damaged, NotRead } from './limits.js';
import { extensionOf, isArchive } from './names.js';
import type { Needs } from './needs.js';
import { Ration } from './ration.js';

const OPENED = /^(zip|tar|gz|tgz)$/;

/** The facts about one file. Whatever its bytes, it throws only a `SourceFailure`. */
export async function inspect(name: string, given: ByteSource, needs: Needs): Promise<FileFacts> {
  const source = guarded(given);
  const ration = new Ration(source.size);
  const content = new ContentReader(needs, ration);
  const head = await buffer(source.stream(0, HEAD_BYTES));
  const type = await typeOf(head);

  if (!isArchive(name)) {
    const file: MemberFacts = { name, type };
    if (content.wantsAlone(name))
      await content.read(file, ration.metered(source.stream(0, source.size)), source);
    const { name: _, ...facts } = file;
    return facts;
  }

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
