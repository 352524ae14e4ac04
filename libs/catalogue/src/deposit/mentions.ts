import { baseName } from '#inspection';
import { spend } from '#rules';
import { globOf } from './glob.js';

const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}`;
const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])+`;
const WORD = new RegExp(`[${UNSPACED}]|${LETTERS}(?:[_-]+${LETTERS})*`, 'gu');
/** As in `site_<id>.csv`, `run_{n}.log` and `YYYY-MM-DD.csv`. */
const PLACEHOLDER =
  /<[^<>]*>|\{[^{},]*\}|\[[^\]]*\]|#+|\.{3}|…|(?<![A-Z])(?:X+|N+|(?:YY|MM|DD|HH|SS)+)(?![A-Za-z])|(?<![a-z])(?:xx+|nn+|yyyy(?:mmdd)?)(?![a-z])/g;
const FOLDER_WORDS = ['folder', 'directory', 'subfolder', 'subdirectory', 'dir'];
const MOST_PATTERNS = 200;

const plain = (text: string): string => text.normalize().toLowerCase();
const wordsOf = (text: string): string[] => plain(text).match(WORD) ?? [];

/** Unlike "data" or "results", it would not come up by chance. */
const isTelling = (name: string): boolean => name.length > 3 && /[\d_ -]/.test(name);

/** What the texts of READMEs name. Punctuation and letter case do not count. */
export class Mentions {
  private readonly words: string[];
  private readonly places = new Map<string, number[]>();
  private readonly patterns: ((name: string) => boolean)[];
  /** Names that stand before a slash, alone in quotes or emphasis, or in a drawn tree. */
  private readonly marked: Set<string>;
  private readonly folders = new Map<string, boolean>();

  constructor(texts: readonly string[]) {
    const text = texts
      .join('\n')
      .replace(/\\(?=[_*[\]#.-])/g, '')
      .replaceAll('%20', ' ');
    spend(4 * text.length);
    this.words = wordsOf(text);
    for (const [at, word] of this.words.entries())
      if (!this.places.get(word)?.push(at)) this.places.set(word, [at]);

    const tokens = [...new Set(text.split(/[\s`"'“”‘’()|;]+/))].filter((token) => token.length < 200);
    this.patterns = [...tokens.flatMap(patternIn), ...rangesIn(text)].slice(0, MOST_PATTERNS).map(globOf);
    const folders = tokens.flatMap((token) => /([^/\\*]+)[/\\][*.,:]*$/.exec(token)?.[1] ?? []);
    const quoted = [...text.matchAll(/[`"“*]([^`"“”*\n]{1,100})[`"”*]/g)].map(([, name = '']) =>
      baseName(name.replace(/[/\\]$/, '')),
    );
    const branches = [...text.matchAll(/[├└]─+ ?([^\s./]{1,100})(?=\s|$)/g)].map(([, name = '']) => name);
    this.marked = new Set([...folders, ...quoted, ...branches].map(plain));
  }

  /** By its name, by a pattern, or by a folder that it lies in. */
  coversFile(path: string): boolean {
    const name = baseName(path);
    const stem = name.replace(/\.[^.]*$/, '');
    if (
      path
        .split('/')
        .slice(0, -1)
        .some((folder) => this.namesFolder(folder))
    )
      return true;
    return this.fitsPattern(path) || this.has(name) || (isTelling(stem) && this.has(stem));
  }

  /** With or without the unit behind it. */
  coversColumn(label: string): boolean {
    const bare = label.replace(/[([].*/s, '').trim() || label;
    return (
      this.has(label) || this.has(bare) || this.has(bare.replaceAll('_', ' ')) || this.fitsPattern(label)
    );
  }

  private fitsPattern(name: string): boolean {
    const text = plain(name);
    return this.patterns.some((fits) => fits(text));
  }

  private namesFolder(name: string): boolean {
    let named = this.folders.get(name);
    if (named === undefined) {
      const isCalledOne = FOLDER_WORDS.some(
        (word) => this.has(`${name} ${word}`) || this.has(`${word} ${name}`),
      );
      this.folders.set(name, (named = this.marked.has(plain(name)) || isCalledOne));
    }
    return named;
  }

  private has(phrase: string): boolean {
    spend(20 + 2 * phrase.length);
    const words = wordsOf(phrase);
    const places = words.map((word) => this.places.get(word) ?? []);
    const fewest = Math.min(...places.map(({ length }) => length));
    const rarest = places.findIndex(({ length }) => length === fewest);
    if (words.length === 0) return true;
    spend(fewest * words.length);
    return (places[rarest] ?? []).some((at) =>
      words.every((word, offset) => this.words[at - rarest + offset] === word),
    );
  }
}

function patternIn(token: string): string[] {
  // Markdown's emphasis, and the end of a sentence.
  const bare = token
    .replace(/[.,:?!]+$/, '')
    .replace(/^(\*{1,3})(.+)\1$/, '$2')
    .replace(/^\*\*|\*\*$/g, '');
  const pattern = bare.replaceAll('\\', '/').replace(PLACEHOLDER, '*');
  const isPattern = /[*?]|\{.*,.*\}/.test(pattern) && /[._/]/.test(pattern) && /[\p{L}\p{N}]/u.test(pattern);
  return isPattern && !pattern.includes('://') ? [pattern] : [];
}

/** "site1.csv to site9.csv". */
function rangesIn(text: string): string[] {
  const ranges = text.matchAll(
    /(?<![\w.-])([\w.-]{1,80})[`*]* (?:to|through|thru|-|–|…|\.{3}) [`*]*([\w.-]{0,80}\w)/g,
  );
  const anyNumber = (name: string): string => name.replace(/\d+/g, '*');
  return [...ranges].flatMap(([, first = '', last = '']) =>
    first !== last && anyNumber(first) === anyNumber(last) && /[a-z]/i.test(first) ? anyNumber(first) : [],
  );
}
