import { buffer } from 'node:stream/consumers';
import type { FileFacts, MemberFacts } from '#plugin';
import { type ByteSource, guarded } from './bytes/source.js';
import { ContentReader } from './content.js';
import { HEAD_BYTES, typeOf } from './file-type.js';
import { isArchive, isTable } from './names.js';
import type { Glance, Needs } from './needs.js';
import { Ration } from './ration.js';

/** The facts about one file. Whatever its bytes, it throws only a `SourceFailure`. */
export async function inspect(name: string, given: ByteSource, needs: Needs): Promise<FileFacts> {
  const source = guarded(given);
  const ration = new Ration(source.size);
  const content = new ContentReader(needs, ration);
  const head = await buffer(source.stream(0, HEAD_BYTES));
  if (isArchive(name))
    return (await import('./archives/archive.js')).inspectArchive(name, head, source, ration, content);

  const file: MemberFacts = { name, type: await typeOf(head) };
  if (content.wantsAlone(name))
    await content.read(file, ration.metered(source.stream(0, source.size)), source);
  const { name: _, ...facts } = file;
  return facts;
}

export async function glance(name: string, source: ByteSource): Promise<Glance> {
  if (!isTable(name)) return inspect(name, source, { tables: false, syntax: false });
  return (await import('./tables/first-rows.js')).firstRowsOf(name, guarded(source));
}
