import type { ContentFacts, MemberFacts } from '#plugin';
import { Cursor, withCursor } from './bytes/cursor.js';
import { bufferSource, type Bytes, type ByteSource } from './bytes/source.js';
import { heldWhole } from './bytes/unpack.js';
import { HEAD_BYTES, typeOf } from './file-type.js';
import { Damaged, figure, NotRead } from './limits.js';
import { extensionOf, isDataText, isReadme, isTable, syntaxOf } from './names.js';
import type { Needs } from './needs.js';
import { personalInText } from './personal/personal-scan.js';
import type { Ration } from './ration.js';
import { readDelimited } from './tables/delimited.js';
import { TableScan } from './tables/table-scan.js';
import { declaredText, textOf } from './text/decoding.js';
import { readReadme } from './text/readme.js';

const NO_TEXT = new Map([
  ['pdf', 'the text of a PDF is not read'],
  ['utf-32', 'it is in UTF-32'],
]);

const isWorkbook = (name: string): boolean => isTable(name) && extensionOf(name).startsWith('xls');

/** Reads what is in a file or a member, by the reader that its name calls for. The rarer readers are loaded on use. */
export class ContentReader {
  constructor(
    private readonly needs: Needs,
    private readonly ration: Ration,
  ) {}

  /** Of a zip or a tar. Source code has broken JSON on purpose, so syntax is judged only in a file of its own. */
  wants({ name, size }: MemberFacts): boolean {
    return size !== undefined && (isReadme(name) || (this.needs.tables && isTable(name)));
  }

  wantsAlone(name: string): boolean {
    const { tables, personal, syntax } = this.needs;
    if (isReadme(name) || (tables && isTable(name)) || (personal && isDataText(name))) return true;
    return syntax && (syntaxOf(name) !== undefined || isWorkbook(name));
  }

  /** Only damage to the archive that it lies in is thrown. `whole` saves holding a workbook in memory. */
  async read(facts: MemberFacts, bytes: Bytes, whole?: ByteSource): Promise<void> {
    try {
      await withCursor(new Cursor(bytes), async (cursor) => {
        if (isReadme(facts.name)) this.ration.takeReadme(facts.name.split('/').length <= 2);
        else if (isTable(facts.name)) this.ration.takeTable();
        const head = await cursor.peek(HEAD_BYTES);
        facts.type = await typeOf(head);
        if (!isWorkbook(facts.name)) await this.readText(facts, cursor.take(), head);
        else if (facts.type !== 'zip') throw new NotRead(whyNoWorkbook(facts.type));
        else
          await this.readSheets(
            facts,
            whole ?? bufferSource(await heldWhole(cursor.take(), 'a workbook in an archive')),
          );
      });
    } catch (error) {
      if (!(error instanceof NotRead)) {
        // What was made of garbled bytes would be false findings.
        for (const key of ['tables', 'readme', 'encoding', 'foreignLine'] as const) facts[key] = undefined;
        throw error;
      }
      facts.unread = error.message;
    }
  }

  private async readText(facts: MemberFacts, bytes: Bytes, head: Buffer): Promise<void> {
    const { name, type = '' } = facts;
    const isPage = type === 'html' || /\.html?$/i.test(name);
    if (!['text', 'empty', 'html'].includes(type) || (isPage && isTable(name)))
      throw new NotRead(NO_TEXT.get(type) ?? 'it is not plain text');
    const text = textOf(bytes, head, facts);
    const syntax = syntaxOf(name);
    if (isReadme(name)) {
      await readReadme(text, isPage, facts);
      this.ration.keep('readmes', (facts.readme?.text.length ?? 0) + 1000);
    } else if (isTable(name)) {
      const scan = new TableScan(false, this.needs.personal === true);
      await readDelimited(text, extensionOf(name) === 'tsv' ? '\t' : ',', scan, facts);
      this.ration.keep('labels', JSON.stringify(facts.tables).length);
    } else if (!syntax) facts.personal = await personalInText(text);
    else if (type !== 'empty') {
      const { jsonFault, xmlFault } = await import('./text/syntax.js');
      if (syntax !== 'xml') facts.malformed = await jsonFault(text, syntax === 'json-lines');
      else {
        const fault = await xmlFault(declaredText(bytes, head) ?? text);
        const { foreignLine } = facts;
        facts.malformed = foreignLine
          ? `line ${figure(foreignLine)} is not UTF-8, and no other encoding is declared`
          : fault;
      }
    }
  }

  private async readSheets(facts: ContentFacts, source: ByteSource): Promise<void> {
    const { readWorkbook } = await import('./tables/workbook.js');
    try {
      await readWorkbook(source, this.ration, facts);
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
      Object.assign(facts, { tables: undefined, malformed: error.message, unread: 'it is damaged' });
    }
  }
}

function whyNoWorkbook(type: string): string {
  if (type === 'empty') return 'it is empty';
  return type === 'cfb'
    ? 'it is protected by a password, or in the old Excel format'
    : 'it is not a workbook';
}
