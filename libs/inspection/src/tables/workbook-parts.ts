import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { Damaged, LIMITS, mebibytes, NotRead } from '../limits.js';

type Text = AsyncIterable<string>;
type Attributes = Record<string, string | undefined>;

interface Listener {
  open(tag: string, attributes: Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
}

const MOST_COLUMNS = 16_384;

/** Some programs give every tag a prefix. */
const local = (name: string): string => name.slice(name.indexOf(':') + 1);

async function walk(xml: Text, listener: Listener): Promise<void> {
  const parser = new SaxesParser({ position: false });
  parser.on('opentag', ({ name, attributes }) => {
    listener.open(local(name), attributes as Attributes);
  });
  parser.on('closetag', ({ name }) => listener.close?.(local(name)));
  parser.on('text', (text) => listener.text?.(text));
  parser.on('cdata', (text) => listener.text?.(text));
  parser.on('error', (cause) => {
    throw new Damaged('a part of it is garbled', { cause });
  });
  for await (const chunk of xml) parser.write(chunk);
  parser.close();
}

/** Each sheet's name, by the id of its relation. */
export async function sheetNames(xml: Text): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  await walk(xml, {
    open(tag, attributes) {
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (tag === 'sheet' && id) names.set(id, attributes.name ?? '');
    },
  });
  return names;
}

/** The parts that a workbook refers to, by id. */
export async function relations(xml: Text): Promise<Map<string, { type: string; path: string }>> {
  const parts = new Map<string, { type: string; path: string }>();
  await walk(xml, {
    open(tag, { Id = '', Type = '', Target = '' }) {
      if (tag === 'Relationship')
        parts.set(Id, { type: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
    },
  });
  return parts;
}

/** Gathers the text of a string or a cell, without its formula or its phonetic guide. */
class Gatherer {
  value = '';
  private isInValue = false;
  private isInGuide = false;

  note(tag: string, opens: boolean): void {
    if (tag === 'rPh') this.isInGuide = opens;
    else if (tag === 't' || tag === 'v') this.isInValue = opens;
  }

  readonly text = (text: string): void => {
    if (this.isInValue && !this.isInGuide) this.value += text;
  };

  take(): string {
    const { value } = this;
    this.value = '';
    return value;
  }
}

export async function sharedStrings(xml: Text): Promise<string[]> {
  const [strings, gatherer] = [[] as string[], new Gatherer()];
  let length = 0;
  await walk(xml, {
    open: (tag) => {
      gatherer.note(tag, true);
    },
    text: gatherer.text,
    close(tag) {
      gatherer.note(tag, false);
      if (tag !== 'si') return;
      if ((length += gatherer.value.length + 16) > LIMITS.heldBytes)
        throw new NotRead(`the texts of a workbook are read only up to ${mebibytes(LIMITS.heldBytes)}`);
      strings.push(gatherer.take());
    },
  });
  return strings;
}

/** Gives each row that has a value, up to its last one. A formula whose result was not saved stands as `=`. */
export function sheetRows(
  xml: Text,
  strings: readonly string[],
  add: (cells: string[], row: number) => void,
): Promise<void> {
  const gatherer = new Gatherer();
  let [cells, row, column] = [[] as string[], 0, 0];
  let [isShared, isFormula] = [false, false];
  return walk(xml, {
    open(tag, { r, t }) {
      gatherer.note(tag, true);
      if (tag === 'row') [cells, row, column] = [[], Math.max(Number(r) || 0, row + 1), 0];
      else if (tag === 'c')
        [column, isShared, isFormula] = [Math.max(columnOf(r), column + 1), t === 's', false];
      else if (tag === 'f') isFormula = true;
    },
    text: gatherer.text,
    close(tag) {
      gatherer.note(tag, false);
      if (tag === 'row' && cells.length > 0) add(cells, row);
      if (tag !== 'c') return;
      const stored = gatherer.take();
      const value = isShared && stored !== '' ? (strings[Number(stored)] ?? '').trim() : stored.trim();
      if (value === '' && !isFormula) return;
      if (column > MOST_COLUMNS) throw new Damaged('a sheet has more columns than a workbook can have');
      while (cells.length < column - 1) cells.push('');
      cells.push(value || '=');
    },
  });
}

function columnOf(reference = ''): number {
  let column = 0;
  for (const letter of /^[A-Z]{1,4}/.exec(reference)?.[0] ?? '')
    column = column * 26 + letter.charCodeAt(0) - 64;
  return column;
}
